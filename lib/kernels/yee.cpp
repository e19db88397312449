#include "kernels/yee.hpp"

#include "kernels/loops.hpp"

namespace fizeau {

template <class Real>
void add_yee_curl(Extent extent, const YeeStencil<Real>& stencil) {
  const std::ptrdiff_t dx = stencil.way;
  const std::ptrdiff_t dy = stencil.way * extent.stride;
  const std::ptrdiff_t lead = dy > 0 ? dy : 0;
  for_lanes(stencil.out[0], extent, [=, s = stencil](auto at) {
    const auto& [x, y, z] = s.here;
    const auto& [x_beyond, y_beyond] = s.beyond;
    at.prefetch(x.data + lead, y.data, z.data + lead, x_beyond.data, y_beyond.data, s.out[0], s.out[1],
                s.out[2]);
    const auto fx = x.scale * at(x.data);
    const auto fy = y.scale * at(y.data);
    const auto fz = z.scale * at(z.data);
    const auto curl_x = (z.scale * at(z.data + dy) - fz) - (y_beyond.scale * at(y_beyond.data) - fy);
    const auto curl_y = (x_beyond.scale * at(x_beyond.data) - fx) - (z.scale * at(z.data + dx) - fz);
    const auto curl_z = (y.scale * at(y.data + dx) - fy) - (x.scale * at(x.data + dy) - fx);
    at(s.out[0]) += s.factor * curl_x;
    at(s.out[1]) += s.factor * curl_y;
    at(s.out[2]) += s.factor * curl_z;
  });
}

template <class Real>
void add_yee_gradient(std::ptrdiff_t length, const YeeStencil<Real>& stencil) {
  for_lanes(stencil.out[1], {length}, [s = stencil](auto at) {
    const View<Real>& x = s.here[0];
    const View<Real>& beyond = s.beyond[0];
    const auto fx = x.scale * at(x.data);
    const auto curl_y = beyond.scale * at(beyond.data) - fx;
    const auto curl_z = fx - x.scale * at(x.data + s.way);
    at(s.out[1]) += s.factor * curl_y;
    at(s.out[2]) += s.factor * curl_z;
  });
}

template <class Real>
void add_yee_circulation(std::ptrdiff_t length, const YeeStencil<Real>& stencil) {
  for_lanes(stencil.out[0], {length}, [s = stencil](auto at) {
    const View<Real>& y = s.here[1];
    const View<Real>& z = s.here[2];
    const View<Real>& beyond = s.beyond[1];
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
