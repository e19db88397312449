#include "kernels/front.hpp"

#include "kernels/loops.hpp"

namespace fizeau {

template <class Real>
void damp_tangential(std::ptrdiff_t length, const FrontRow<Real>& row) {
  const std::ptrdiff_t count = std::ssize(row.planes);
  const std::ptrdiff_t lead = row.to_neighbour > 0 ? row.to_neighbour : 0;
  for_lanes(row.flux, {length}, [=](auto at) {
    using Pack = typename decltype(at)::Pack;
    const Pack zero{};
    // Each stage follows a plane behind the one that it is made from.
    Pack star = zero;
    Pack curl = zero;
    Pack curl_before = zero;
    Pack bend = zero;
    Pack bend_before = zero;
    Pack push = zero;
    Pack behind = at(row.opposite_before);
    for (std::ptrdiff_t n = 0; n < count + 3; ++n) {
      Pack next_star = zero;
      Pack next_curl = zero;
      Pack next_bend = zero;
      if (n < count) {
        const FrontPlane<Real>& plane = row.planes[n];
        const std::ptrdiff_t here = n * row.plane_stride;
        at.prefetch(row.flux + here, row.opposite + here, row.normal + here + lead);
        const Pack level = at(row.opposite + here);
        next_star = plane.inverse * at(row.flux + here) + (plane.behind * behind + plane.level * level);
        behind = level;
      }
      if (n >= 1 && n <= count) {
        const Real inverse = row.planes[n - 1].normal_inverse;
        const Real* normal = row.normal + (n - 1) * row.plane_stride;
        next_curl = (inverse * at(normal + row.to_neighbour) - inverse * at(normal)) - (next_star - star);
      }
      if (n >= 2 && n <= count + 1)
        next_bend = row.planes[n - 2].strength * ((curl_before + next_curl) - 2 * curl);
      if (n >= 3) {
        const Pack next_push = (bend_before + next_bend) - 2 * bend;
        at(row.push + (n - 3) * row.push_stride) = next_push;
        at(row.flux + (n - 3) * row.plane_stride) -= next_push - push;
        push = next_push;
      }
      star = next_star;
      curl_before = curl;
      curl = next_curl;
      bend_before = bend;
      bend = next_bend;
    }
  });
}

template <class Real>
void damp_normal(Real* normal, Extent extent, const std::array<const Real*, 4>& pushes,
                 std::ptrdiff_t push_stride) {
  for_lanes(normal, extent, [=](auto at) {
    const auto push = at.with_stride(push_stride);
    at(normal) += (push(pushes[0]) - push(pushes[1])) + (push(pushes[2]) - push(pushes[3]));
  });
}

template void damp_tangential(std::ptrdiff_t, const FrontRow<float>&);
template void damp_tangential(std::ptrdiff_t, const FrontRow<double>&);
template void damp_normal(float*, Extent, const std::array<const float*, 4>&, std::ptrdiff_t);
template void damp_normal(double*, Extent, const std::array<const double*, 4>&, std::ptrdiff_t);

}  // namespace fizeau
