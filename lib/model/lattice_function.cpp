#include "model/lattice_function.hpp"

#include <algorithm>
#include <optional>

#include "base/vectors.hpp"
#include "model/formula/lattice_plan.hpp"
#include "model/formula/profile_table.hpp"
#include "model/formula/separation.hpp"
#include "model/formula/time_terms.hpp"

namespace fizeau {
namespace {

// A box is cut into pieces whose terms stay in the first-level cache.
constexpr int longest_row = 512;
constexpr int largest_piece = 2048;

int padded(int length) {
  return (length + group_size - 1) / group_size * group_size;
}

// Shared, since there may be a function for each of hundreds of materials.
double* scratch_space(std::size_t values) {
  thread_local std::vector<Group> groups;
  if (groups.size() * group_size < values) groups.resize(values / group_size);
  return reinterpret_cast<double*>(groups.data());
}

// The strides of each layout: see LatticePlan::Place.
std::array<Strides, 8> layouts(std::ptrdiff_t pitch, std::ptrdiff_t rows) {
  constexpr std::ptrdiff_t group = group_size;
  return {{{0, 0, 0},
           {1, 0, 0},
           {0, group, 0},
           {1, pitch, 0},
           {0, 0, group},
           {1, 0, pitch},
           {0, group, group * rows},
           {1, pitch, pitch * rows}}};
}

void spread(const double* line, int count, double* groups) {
  with_vectors([=](auto /*bytes*/) {
    for (std::ptrdiff_t n = 0; n < count; ++n) {
      const double value = line[n];
#pragma omp simd
      for (int i = 0; i < group_size; ++i) groups[n * group_size + i] = value;
    }
  });
}

}  // namespace

class LatticeFunction::Sampler {
 public:
  Sampler(const Expression& expression, std::array<std::vector<double>, 3> coordinates) {
    while (first_axis_ < 2 && coordinates[first_axis_] == std::vector{0.0}) ++first_axis_;
    Formula formula;
    plan_ = plan_lattice(formula, separate_variables(formula, expression.add_to(formula, first_axis_)),
                         first_axis_);
    time_terms_.emplace(formula, plan_.stored[LatticePlan::time_terms]);
    for (int axis = first_axis_; axis < 3; ++axis) {
      const std::vector<int>& terms = plan_.stored[axis - first_axis_];
      if (!terms.empty())
        profiles_[axis - first_axis_].emplace(formula, terms, axis, std::move(coordinates[axis]));
    }
  }

  void evaluate(const IndexBox& box, double t, double* values) {
    Index low{};
    Index size{1, 1, 1};
    for (int axis = first_axis_; axis < 3; ++axis) {
      low[axis - first_axis_] = box.low[axis];
      size[axis - first_axis_] = box.size(axis);
    }
    const Strides strides{1, size[0], size[0] * size[1]};
    const Group* uniform = time_terms_->at(t);
    const auto at_most = [](std::int64_t count, int limit) {
      return static_cast<int>(std::min<std::int64_t>(count, limit));
    };
    const int length = at_most(size[0], longest_row);
    const bool fits = padded(length) * size[1] * size[2] <= largest_piece;
    const int rows = at_most(size[1], fits ? largest_piece : largest_piece / padded(length));
    const int planes = at_most(size[2], fits ? largest_piece : largest_piece / (padded(length) * rows));
    for (std::int64_t k = 0; k < size[2]; k += planes) {
      for (std::int64_t j = 0; j < size[1]; j += rows) {
        for (std::int64_t i = 0; i < size[0]; i += length) {
          evaluate_piece(
              {low[0] + i, low[1] + j, low[2] + k},
              {at_most(size[0] - i, length), at_most(size[1] - j, rows), at_most(size[2] - k, planes)},
              uniform, values + i + j * strides.row + k * strides.plane, strides);
        }
      }
    }
  }

 private:
  void evaluate_piece(const Index& low, const std::array<int, 3>& size, const Group* uniform, double* values,
                      const Strides& value_strides) {
    const std::array<Strides, 8> strides = layouts(padded(size[0]), size[1]);
    // The extra group keeps arrays from falling on the same lines of the cache.
    const std::ptrdiff_t pitch = strides[7].plane * size[2] + group_size;
    double* scratch = scratch_space(pitch * (plan_.scratch_count + 1));
    std::array<const double*, LatticePlan::output> stores{nullptr, nullptr, nullptr,
                                                          reinterpret_cast<const double*>(uniform), scratch};
    std::array<std::ptrdiff_t, LatticePlan::output> pitches{0, 0, 0, group_size, pitch};
    for (int direction = 0; direction < 3; ++direction) {
      if (!profiles_[direction]) continue;
      stores[direction] = profiles_[direction]->look_up(low[direction], size[direction]);
      pitches[direction] = profiles_[direction]->pitch();
    }
    // Rows that are shorter than a group are written elsewhere first.
    const bool direct = size[0] >= group_size;
    double* const spare = scratch + pitch * plan_.scratch_count;
    Arrays arrays;
    for (const LatticePlan::Stage& stage : plan_.stages) {
      const auto [store, number, layout] = stage.target;
      const bool last = store == LatticePlan::output;
      arrays.target = !last ? scratch + number * pitch : direct ? values : spare;
      arrays.target_strides = !last ? &strides[layout] : direct ? &value_strides : &strides[7];
#pragma GCC unroll 3
      for (int i = 0; i < 3; ++i) {
        const LatticePlan::Place& place = stage.operands[i];
        arrays.operands[i] = stores[place.store] + place.number * pitches[place.store];
        arrays.strides[i] = &strides[place.layout];
      }
      if (stage.spread) {
        spread(arrays.operands[0], size[stage.row_direction], arrays.target);
        continue;
      }
      arrays.length = (layout & 1) != 0 ? std::max(size[stage.row_direction], group_size) : group_size;
      arrays.rows = (layout & 2) != 0 ? size[1] : 1;
      arrays.planes = (layout & 4) != 0 ? size[2] : 1;
      stage.instruction.run(arrays);
    }
    for (int k = 0; k < size[2] && !direct; ++k) {
      for (int j = 0; j < size[1]; ++j) {
        std::copy_n(spare + j * strides[7].row + k * strides[7].plane, size[0],
                    values + j * value_strides.row + k * value_strides.plane);
      }
    }
  }

  int first_axis_ = 0;
  LatticePlan plan_;
  std::optional<TimeTerms> time_terms_;
  std::array<std::optional<ProfileTable>, 3> profiles_;  // by direction
};

LatticeFunction::LatticeFunction(const Expression& expression, std::array<std::vector<double>, 3> coordinates)
    : expression_(expression), coordinates_(std::move(coordinates)) {}

void LatticeFunction::evaluate(const IndexBox& box, double t, double* values) {
  if (box.empty()) return;
  if (!sampler_) sampler_ = std::make_shared<Sampler>(expression_, std::move(coordinates_));
  sampler_->evaluate(box, t, values);
}

}  // namespace fizeau
