#include "model/survey.hpp"

#include <cmath>
#include <map>

#include "model/formula/evaluator.hpp"
#include "model/scene.hpp"
#include "model/surface_search.hpp"

namespace fizeau {
namespace {

// The work is shared out, so that a thousand objects take little longer than ten.
int effort_for(std::size_t searches) {
  return std::clamp(static_cast<int>(4000 / std::max<std::size_t>(searches, 1)), 8, 1000);
}

// Where a material or an expression applies: everywhere if there are no shapes.
class Territory {
 public:
  Territory() = default;
  Territory(const Problem& problem, int material) : spacing_(problem.grid.spacing) {
    for (const Object& object : problem.objects) {
      if (object.material == material && material != problem.background)
        shapes_.push_back(object.shape.get());
    }
    // So many objects are taken to be everywhere.
    if (shapes_.size() > 100) shapes_.clear();
  }

  std::size_t size() const { return shapes_.size(); }

  unsigned variables() const {
    unsigned mask = 0;
    for (const Shape* shape : shapes_) {
      for (int axis = 0; axis < 3; ++axis) mask |= shape->varies_along(axis) ? 1U << axis : 0;
      mask |= shape->moves() ? 1U << time_variable : 0;
    }
    return mask;
  }

  bool may_reach(const Window& window) const {
    return shapes_.empty() || std::ranges::any_of(shapes_, [&](const Shape* shape) {
             return shape->during(window.times)->cover(window.box, fringe(*shape)) != Cover::outside;
           });
  }

  bool contains(const Vec3& point, double t) const {
    std::vector<Face> faces;
    for (const Shape* shape : shapes_) shape->at(t)->faces(point, fringe(*shape), faces);
    return shapes_.empty() || !faces.empty();
  }

 private:
  // How far outside its surface an object's material is blended in.
  double fringe(const Shape& shape) const { return (shape.moves() ? 4 : 1) * spacing_; }

  double spacing_ = 1;
  std::vector<const Shape*> shapes_;
};

// Both ends are NaN if the term is not finite somewhere; low > high if the territory is not in the window.
Interval range_of(const Formula& formula, int term, const Window& window, const Territory& territory,
                  int effort) {
  if (formula[term].uses == 0) return only(formula[term].value);
  Evaluator values(formula, {term});
  const auto largest = [&](double sign) {
    const auto bound = [&](const Window& part) {
      if (!territory.may_reach(part)) return -endless;
      values.enclose(part.box, part.times);
      return (sign * values.range(0)).high;
    };
    const auto sample = [&](const Window& part) {
      if (!territory.contains(middle(part.box), middle(part.times))) return -endless;
      values.evaluate(middle(part.box), middle(part.times));
      return std::isfinite(values[0]) ? sign * values[0] : std::nan("");
    };
    const bool in_space = (formula[term].uses & 0b111) != 0;
    return maximum(
               {window, formula[term].uses | (in_space ? territory.variables() : 0), effort, bound, sample})
        .found;
  };
  const Interval range{-largest(-1), largest(1)};
  return std::isnan(range.low) || std::isnan(range.high) ? only(std::nan("")) : range;
}

MaterialRange survey_material(const Problem& problem, int number, const Window& window) {
  const Material& material = problem.materials[number];
  Formula formula;
  const int epsilon = material.epsilon.add_to(formula, problem.grid.first_axis());
  const int mu = material.mu.add_to(formula, problem.grid.first_axis());
  const int index = formula.make(Op::sqrt, formula.multiply(epsilon, mu));
  const bool in_space = ((formula[epsilon].uses | formula[mu].uses) & 0b111) != 0;
  const Territory territory = in_space ? Territory(problem, number) : Territory();
  const int effort = 2 * effort_for(problem.materials.size() + territory.size());
  const auto range = [&](int term) {
    const Interval found = range_of(formula, term, window, territory, effort);
    return found.low > found.high ? only(1) : found;
  };
  return {range(epsilon), range(mu), range(index)};
}

// Whether everything that places and sizes the object is finite all through the run.
bool is_finite(const Geometry& geometry, const Grid& grid, const Window& window, int effort) {
  bool finite = true;
  const auto check = [&](const std::optional<Expression>& expression) {
    if (!expression) return;
    Formula formula;
    const int term = expression->add_to(formula, grid.first_axis());
    finite = finite && std::isfinite(width(range_of(formula, term, window, {}, effort)));
  };
  for (const History& history :
       {geometry.center.base[0], geometry.center.base[1], geometry.center.base[2], geometry.angle}) {
    if (const auto* expression = std::get_if<Expression>(&history)) check(*expression);
  }
  std::visit(
      [&](const auto& form) {
        if constexpr (requires { form.surface; }) check(form.surface);
        if constexpr (requires { form.thickness; }) check(form.thickness);
        if constexpr (requires { form.radius; }) check(form.radius);
        if constexpr (requires { form.length; }) check(form.length);
        if constexpr (requires { form.size; }) std::ranges::for_each(form.size, check);
      },
      geometry.form);
  return finite && std::isfinite(norm(geometry.center.position(window.times.high)));
}

// Compares surface speeds with the speeds of light in the materials that the surface parts.
class Regimes {
 public:
  Regimes(const Problem& problem, const Object& object, int checks)
      : problem_(problem), object_(object), checks_(checks) {}

  void note(const SurfacePoint& at, ObjectRange& range) {
    const double speed = std::abs(at.face.speed);
    // A slow sample matters only beside a fast one, and the fastest is always looked at.
    const bool record = speed > 1.001 * fastest_;
    if (!record && checks_-- <= 0) return;
    fastest_ = std::max(fastest_, speed);
    const std::pair sides = sides_at(at);
    if (sides.first == sides.second) return;
    const double ahead = light_speed(sides.first, at);
    const double behind = light_speed(sides.second, at);
    Seen& seen = seen_[sides];
    seen.below_one = seen.below_one || speed <= std::fmax(ahead, behind);
    seen.above_one = seen.above_one || speed >= std::fmin(ahead, behind);
    range.light_fraction = std::fmax(range.light_fraction, speed / std::fmin(ahead, behind));
    // A speed that is once below both and once above both has passed between them.
    const bool differ = std::abs(ahead - behind) > 1e-9;
    range.interluminal = range.interluminal || (differ && seen.below_one && seen.above_one);
  }

 private:
  struct Seen {
    bool below_one = false;
    bool above_one = false;
  };

  // The materials outside and inside. Finding them takes time for every object, so among many the background
  // stands for the neighbours.
  std::pair<int, int> sides_at(const SurfacePoint& at) const {
    if (problem_.objects.size() > 100) return {problem_.background, object_.material};
    const Scene scene(problem_, at.t);
    const Vec3 step = 0.25 * problem_.grid.spacing * at.face.normal;
    return {scene.material(at.point - step), scene.material(at.point + step)};
  }

  // In the direction in which the surface moves; NaN in a perfect conductor.
  double light_speed(int number, const SurfacePoint& at) const {
    const Material& material = problem_.materials[number];
    if (material.perfect_conductor) return std::nan("");
    const double at_rest = 1 / std::sqrt(material.epsilon(at.point, at.t) * material.mu(at.point, at.t));
    const double flow = std::copysign(1, at.face.speed) * dot(material.velocity, at.face.normal);
    return (at_rest + flow) / (1 + at_rest * flow);
  }

  const Problem& problem_;
  const Object& object_;
  int checks_;
  double fastest_ = 0;
  std::map<std::pair<int, int>, Seen> seen_;
};

ObjectRange survey_object(const Problem& problem, const Object& object, const Window& window) {
  const int effort = effort_for(problem.objects.size()) / 2 + 4;
  ObjectRange range;
  range.finite = is_finite(object.geometry, problem.grid, window, effort);
  if (!range.finite || !object.shape->moves()) return range;
  Regimes regimes(problem, object, effort / 2);
  Interval speeds = no_values;
  const auto speed_at = [&](const SurfacePoint& at) {
    const double speed = std::abs(at.face.speed);
    speeds = hull(speeds, only(speed));
    if (speed > 1e-12)
      range.speed_along_z = std::max(range.speed_along_z, speed / std::abs(at.face.normal[2]));
    regimes.note(at, range);
    return speed;
  };
  const auto search = [&](bool by_speed, const std::function<double(const SurfacePoint&)>& measure) {
    search_surface(*object.shape, problem.grid, window, by_speed ? effort : effort / 4, by_speed, measure);
  };
  search(true, speed_at);
  search(false, [&](const SurfacePoint& at) { return -speed_at(at); });
  if (problem.method.scheme == Scheme::hybrid) {
    search(false, [&](const SurfacePoint& at) {
      return speed_at(at) / std::max(std::abs(at.face.normal[2]), 1e-12);
    });
  }
  if (speeds.low <= speeds.high) range.speed = speeds;
  return range;
}

}  // namespace

Survey survey(const Problem& problem, double end) {
  const Window window{problem.grid.bounds(), {0, end}};
  Survey extremes;
  for (int number = 0; number < std::ssize(problem.materials); ++number) {
    extremes.materials.push_back(survey_material(problem, number, window));
  }
  for (const Object& object : problem.objects) {
    extremes.objects.push_back(survey_object(problem, object, window));
  }
  return extremes;
}

}  // namespace fizeau
