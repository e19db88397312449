#include "solver/initial_state.hpp"

#include "solver/sources/initial_fields.hpp"
#include "solver/work.hpp"

namespace fizeau {
namespace {

using Matrix = std::array<std::array<double, 6>, 6>;

// A row of the inverse of a symmetric matrix, by Gauss and Jordan.
std::array<double, 6> row_of_inverse(Matrix k, int wanted) {
  std::array<double, 6> x{};
  x[wanted] = 1;
  for (int pivot = 0; pivot < 6; ++pivot) {
    for (int row = 0; row < 6; ++row) {
      if (row == pivot || k[row][pivot] == 0) continue;
      const double ratio = k[row][pivot] / k[pivot][pivot];
      for (int column = 0; column < 6; ++column) k[row][column] -= ratio * k[pivot][column];
      x[row] -= ratio * x[pivot];
    }
  }
  for (int row = 0; row < 6; ++row) x[row] /= k[row][row];
  return x;
}

class InitialFlux {
 public:
  InitialFlux(StepContext& context, int part)
      : problem_(context.problem), part_(part), medium_(context.tiling.builder().medium) {
    for (int n = 0; n < 6; ++n) given_[n] = starts_with(problem_, Component::numbered(n), part);
  }

  // False if the component is zero all over the tile.
  bool look(Tile& tile, const Index& corner, Component c) {
    const Grid& grid = problem_.grid;
    const Neighbourhood& near = *tile.place.near;
    const Coefficients& coefficients = tile.of(c.kind);
    c_ = c;
    coupled_ = coefficients.coupling || (!near.ramps.objects.empty() && grid.has({c.kind, 2}));
    plain_ = coefficients.plain() ? std::optional(coefficients.inverse) : std::nullopt;
    if (plain_) return given_[c.number()] && *plain_ != 0;
    if (!given_[c.number()] && !coupled_) return false;
    medium_.look({&near, corner, near.varies}, stagger_of(grid, c), 0);
    for (int p = 0; p < 6; ++p) {
      for (int q = p; q < 6; ++q) {
        if (is_needed(p) && is_needed(q)) medium_.dielectric().entry(p, q, k_[p][q]);
      }
    }
    return true;
  }

  double operator()(int lane, const Vec3& point) const {
    if (plain_) return field(c_.number(), point) / *plain_;
    Matrix k{};
    for (int p = 0; p < 6; ++p) {
      for (int q = p; q < 6; ++q)
        k[p][q] = k[q][p] = is_needed(p) && is_needed(q) ? k_[p][q][lane] : p == q ? 1 : 0;
    }
    const std::array<double, 6> inverse = row_of_inverse(k, c_.number());
    double flux = 0;
    for (int n = 0; n < 6; ++n) flux += inverse[n] == 0 ? 0 : inverse[n] * field(n, point);
    const Conductor* conductor = medium_.mixture().conductor.get();
    if (conductor == nullptr) return flux;
    // In a perfect conductor E and B fade, whatever the deck gives.
    const double f = horn(conductor->depth[lane]);
    if (c_.kind == Kind::magnetic) return f * flux;
    return f == 0 || conductor->shorted[c_.axis][lane] != 0 ? 0 : flux;
  }

 private:
  bool is_needed(int number) const {
    return number == c_.number() || (coupled_ && problem_.grid.has(Component::numbered(number)));
  }
  double field(int number, const Vec3& point) const {
    return given_[number] ? initial_field(problem_, Component::numbered(number), part_, point) : 0;
  }

  const Problem& problem_;
  int part_;
  MediumSampler& medium_;
  std::array<bool, 6> given_{};
  Component c_;
  bool coupled_ = false;
  std::optional<double> plain_;
  std::array<std::array<Values, 6>, 6> k_;
};

}  // namespace

template <class Real>
void set_initial_state(StepContext& context, State<Real>& state) {
  const Grid& grid = context.grid;
  const Index size = tile_size(grid);
  InitialFlux initial(context, state.part());
  for (int number = 0; number < 6; ++number) {
    const Component c = Component::numbered(number);
    const IndexBox free = transposed(grid, free_samples(grid, c, context.owned));
    if (!grid.has(c) || free.empty()) continue;
    const auto first = [&](int axis) { return floor_div(free.low[axis], size[axis]) * size[axis]; };
    for (Index corner{0, 0, first(2)}; corner[2] < free.high[2]; corner[2] += size[2]) {
      for (corner[1] = first(1); corner[1] < free.high[1]; corner[1] += size[1]) {
        for (corner[0] = first(0); corner[0] < free.high[0]; corner[0] += size[0]) {
          if (!initial.look(context.tiling.tile_at(corner), corner, c)) continue;
          const IndexBox tile = shift({{}, size}, corner);
          const IndexBox wanted = intersect(tile, free);
          for (Index at = wanted.low; at[2] < wanted.high[2]; ++at[2]) {
            for (at[1] = wanted.low[1]; at[1] < wanted.high[1]; ++at[1]) {
              for (at[0] = wanted.low[0]; at[0] < wanted.high[0]; ++at[0]) {
                state.flux(c.kind)[c.axis][context.layout.offset(at)] = static_cast<Real>(
                    initial(static_cast<int>(tile.offset(at)), grid.position(c, transposed(grid, at))));
              }
            }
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

template void set_initial_state(StepContext&, State<float>&);
template void set_initial_state(StepContext&, State<double>&);

}  // namespace fizeau
