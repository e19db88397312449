#include "solver/initial_state.hpp"

#include "solver/sources/initial_fields.hpp"
#include "solver/walls.hpp"

namespace fizeau {
namespace {

class InitialFlux {
 public:
  InitialFlux(const Problem& problem, int part) : problem_(problem), part_(part), sampler_(problem) {
    for (int n = 0; n < 6; ++n) given_[n] = starts_with(problem, Component::numbered(n), part);
  }

  bool may_be_nonzero(const Region& region, Component c) const {
    return given_[c.number()] || !region.near.empty() || problem_.materials[region.material].flows();
  }

  double operator()(const Region& region, Component c, const Vec3& point) {
    sampler_.look(region, point);
    const Medium medium = sampler_.dielectric();
    double flux = 0;
    if (medium.isotropic()) {
      flux = field(c.number(), point) / medium(c.number(), c.number());
    } else {
      Tensor inverse = medium.tensor();
      for (int pivot = 0; pivot < 6; ++pivot) exchange(inverse, pivot);
      for (int n = 0; n < 6; ++n)
        flux += inverse[c.number()][n] == 0 ? 0 : inverse[c.number()][n] * field(n, point);
    }
    // In a perfect conductor E and B fade, whatever the deck gives.
    const double f = horn(sampler_.conductor_depth());
    if (c.kind == Kind::magnetic) return f * flux;
    return f == 0 || sampler_.shorted(c.axis) ? 0 : flux;
  }

 private:
  double field(int number, const Vec3& point) const {
    return given_[number] ? initial_field(problem_, Component::numbered(number), part_, point) : 0;
  }

  const Problem& problem_;
  int part_;
  MediumSampler sampler_;
  std::array<bool, 6> given_{};
};

}  // namespace

template <class Real>
void set_initial_state(const Shop<Real>& shop, const IndexBox& owned, Fields<Real>& fields) {
  const Grid& grid = shop.grid;
  InitialFlux initial(shop.problem, fields.part());
  for (int number = 0; number < 6; ++number) {
    const Component c = Component::numbered(number);
    const Stack free = stack_of(grid, free_samples(grid, c, owned));
    for (std::int64_t plane = free.first_plane; plane < free.end_plane && grid.has(c); ++plane) {
      for (const Region& region : shop.media.stratum(plane).regions) {
        if (!initial.may_be_nonzero(region, c)) continue;
        for (Rect row = intersect(stack_of(grid, region.box).rect, free.rect); !row.empty();
             ++row.first_row) {
          Real* out = fields.flux(c, plane) + shop.layout.offset(row);
          for (std::int64_t i = row.begin; i < row.end; ++i) {
            out[i - row.begin] = static_cast<Real>(
                initial(region, c, grid.position(c, index_of(grid, i, row.first_row, plane))));
          }
        }
      }
    }
  }
}

bool starts_with_fields(const Problem& problem) {
  bool any = false;
  for (int n = 0; n < 6 * problem.grid.parts(); ++n)
    any |= starts_with(problem, Component::numbered(n % 6), n / 6);
  return any;
}

template void set_initial_state(const Shop<float>&, const IndexBox&, Fields<float>&);
template void set_initial_state(const Shop<double>&, const IndexBox&, Fields<double>&);

}  // namespace fizeau
