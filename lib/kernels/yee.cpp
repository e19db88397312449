#include "kernels/yee.hpp"

#include "kernels/lanes.hpp"
#include "kernels/loops.hpp"

namespace fizeau {

template <class Real>
FIZEAU_KERNEL void add_yee_curl(Extent extent, const YeeStencil<Real>& stencil) {
  const Real f = stencil.factor;
  const std::ptrdiff_t dx = stencil.way;
  const std::ptrdiff_t dy = stencil.way * extent.stride;
  const Real a = stencil.here[0].scale, b = stencil.here[1].scale, c = stencil.here[2].scale;
  const Real a_beyond = stencil.beyond[0].scale, b_beyond = stencil.beyond[1].scale;
  for (std::ptrdiff_t first = 0; first < extent.rows * extent.stride; first += extent.stride) {
    const Real *x = stencil.here[0].data + first, *y = stencil.here[1].data + first,
               *z = stencil.here[2].data + first;
    const Real *x_beyond = stencil.beyond[0].data + first, *y_beyond = stencil.beyond[1].data + first;
    Real *out_x = stencil.out[0] + first, *out_y = stencil.out[1] + first, *out_z = stencil.out[2] + first;
    for_lanes<Real>(extent.length, [=](auto at) {
      const std::ptrdiff_t ahead = dy > 0 ? dy : 0;
      at.prefetch(x + ahead), at.prefetch(y), at.prefetch(z + ahead), at.prefetch(x_beyond),
          at.prefetch(y_beyond);
      at.prefetch(out_x), at.prefetch(out_y), at.prefetch(out_z);
      const auto fx = a * at(x), fy = b * at(y), fz = c * at(z);
      const auto new_x = at(out_x) + f * ((c * at(z + dy) - fz) - (b_beyond * at(y_beyond) - fy));
      const auto new_y = at(out_y) + f * ((a_beyond * at(x_beyond) - fx) - (c * at(z + dx) - fz));
      const auto new_z = at(out_z) + f * ((b * at(y + dx) - fy) - (a * at(x + dy) - fx));
      at(out_x) = new_x;
      at(out_y) = new_y;
      at(out_z) = new_z;
    });
  }
}

template <class Real>
FIZEAU_KERNEL void add_yee_gradient(std::ptrdiff_t length, const YeeStencil<Real>& stencil) {
  const YeeStencil<Real> s = stencil;
  for_lanes<Real>(length, [=](auto at) {
    const View<Real> x = s.here[0], beyond = s.beyond[0];
    at.prefetch(beyond.data), at.prefetch(s.out[1]), at.prefetch(s.out[2]);
    const auto fx = x.scale * at(x.data);
    const auto new_y = at(s.out[1]) + s.factor * (beyond.scale * at(beyond.data) - fx);
    const auto new_z = at(s.out[2]) - s.factor * (x.scale * at(x.data + s.way) - fx);
    at(s.out[1]) = new_y;
    at(s.out[2]) = new_z;
  });
}

template <class Real>
FIZEAU_KERNEL void add_yee_circulation(std::ptrdiff_t length, const YeeStencil<Real>& stencil) {
  const YeeStencil<Real> s = stencil;
  for_lanes<Real>(length, [=](auto at) {
    const View<Real> y = s.here[1], z = s.here[2], beyond = s.beyond[1];
    at.prefetch(beyond.data), at.prefetch(s.out[0]);
    at(s.out[0]) += s.factor * ((z.scale * at(z.data + s.way) - z.scale * at(z.data)) -
                                (beyond.scale * at(beyond.data) - y.scale * at(y.data)));
  });
}

template void add_yee_curl(Extent, const YeeStencil<float>&);
template void add_yee_curl(Extent, const YeeStencil<double>&);
template void add_yee_gradient(std::ptrdiff_t, const YeeStencil<float>&);
template void add_yee_gradient(std::ptrdiff_t, const YeeStencil<double>&);
template void add_yee_circulation(std::ptrdiff_t, const YeeStencil<float>&);
template void add_yee_circulation(std::ptrdiff_t, const YeeStencil<double>&);

}  // namespace fizeau
