#include "solver/media/sampler.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "solver/media/parameter.hpp"

namespace fizeau {
namespace {

constexpr double endless = std::numeric_limits<double>::infinity();

// Whether two surfaces belong to one stack of layers.
bool stacked(const NearSurface& a, const NearSurface& b) {
  const double cosine = dot(a.face.normal, b.face.normal);
  return !b.conducts && a.moves == b.moves && std::abs(cosine) > 1 - 1e-9 &&
         std::abs(a.face.speed - cosine * b.face.speed) <= 1e-6 * (1 + std::abs(a.face.speed));
}

}  // namespace

MediumSampler::MediumSampler(const Problem& problem) : problem_(problem), bodies_(problem.objects.size()) {
  const Grid& grid = problem.grid;
  const Method& method = problem.method;
  const bool conductors = std::ranges::any_of(problem.materials, &Material::perfect_conductor);
  fastest_light_ = (method.order == 4 ? 6.0 / 7 : 1) /
                   (grid.courant * std::sqrt(grid.dimensions + (conductors ? 0.3 : 0)));
  per_cell_ = 1 / grid.spacing;
  for (const Material& material : problem.materials) {
    const bool constant = material.epsilon.is_constant() && material.mu.is_constant();
    constant_.push_back(constant ? 1 : 0);
    media_.push_back(constant ? Medium(material.epsilon({}, 0), material.mu({}, 0), material.velocity)
                              : Medium());
  }
  for (const Object& object : problem.objects) {
    NearSurface traits{
        {}, object.material, object.shape->moves(), problem.materials[object.material].perfect_conductor};
    const bool thin = object.shape->thinnest(0) < (2 * horn_reach - 1e-6) * grid.spacing;
    traits.staircase = method.scheme == Scheme::conventional ||
                       (method.scheme == Scheme::hybrid && method.staircase) ||
                       (traits.conducts && thin && !traits.moves);
    traits_.push_back(traits);
  }
}

void MediumSampler::set_time(double t) {
  if (t == t_) return;
  t_ = t;
  for (std::size_t object = 0; object < bodies_.size(); ++object) {
    if (traits_[object].moves) bodies_[object].reset();
  }
}

const Body& MediumSampler::body(int object) {
  if (!bodies_[object]) bodies_[object] = problem_.objects[object].shape->at(traits_[object].moves ? t_ : 0);
  return *bodies_[object];
}

void MediumSampler::look(const Region& region, const Vec3& point) {
  const double spacing = problem_.grid.spacing;
  point_ = point;
  under_ = region.material;
  surfaces_.clear();
  for (const Nearby& nearby : region.near) {
    faces_.clear();
    body(nearby.object).faces(point, nearby.reach * spacing, faces_);
    for (const Face& face : faces_) {
      if (face.depth * per_cell_ > nearby.reach) {
        under_ = traits_[nearby.object].material;
        surfaces_.clear();
        break;
      }
      surfaces_.push_back(traits_[nearby.object]);
      surfaces_.back().face = {face.depth * per_cell_, face.normal, face.speed, face.thickness * per_cell_};
    }
  }
  const bool buried = problem_.materials[under_].perfect_conductor;
  conductor_depth_ = buried ? endless : -endless;
  for (const NearSurface& surface : surfaces_) {
    if (!surface.conducts) conductor_depth_ = std::min(conductor_depth_, -surface.face.depth);
    if (surface.conducts && !surface.staircase)
      conductor_depth_ = std::max(conductor_depth_, surface.face.depth);
  }
  if (buried) {  // a hole in a conductor is filled with its own material up to the wall
    const auto hole = std::ranges::find(surfaces_, false, &NearSurface::conducts);
    under_ = hole == surfaces_.end() ? problem_.background : hole->material;
  }
}

double MediumSampler::conductor_advance() const {
  for (const NearSurface& surface : surfaces_) {
    const double inwards = surface.conducts ? 1 : -1;
    if (inwards * surface.face.depth == conductor_depth_) return -inwards * surface.face.speed;
  }
  return 0;
}

bool MediumSampler::ramp_within(double cells) const {
  return std::ranges::any_of(surfaces_, [&](const NearSurface& surface) {
    const double stretch = std::max(1.0, std::abs(surface.face.speed) * problem_.grid.courant);
    return std::abs(surface.face.depth) <
           cells + (surface.moves ? moving_ramp_reach * stretch : resting_ramp_reach);
  });
}

bool MediumSampler::settled() const {
  const auto constant = [&](const NearSurface& surface) {
    return surface.face.depth < 0 || constant_[surface.material] != 0;
  };
  return constant_[under_] != 0 && !ramp_within(0.9) &&
         (conductor_depth_ < -horn_reach - 0.9 || conductor_depth_ > horn_depth + 0.9) &&
         std::ranges::all_of(surfaces_, constant);
}

const Medium* MediumSampler::pure(bool across_ramps) const {
  if (conductor_depth_ != -endless || (!across_ramps && ramp_within(2))) return nullptr;
  int material = under_;
  for (const NearSurface& surface : surfaces_) {
    if (surface.conducts) return nullptr;
    if (surface.face.depth > 0) material = surface.material;
  }
  return constant_[material] != 0 && media_[material].isotropic() ? &media_[material] : nullptr;
}

std::array<double, 2> MediumSampler::largest_inverses() const {
  std::array<double, 2> largest{};
  const auto include = [&](const Medium& medium) {
    const Axial m = medium.along({0, 0, 1});
    largest = {std::max(largest[0], m.a), std::max(largest[1], m.b)};
  };
  include(local(under_));
  for (const NearSurface& surface : surfaces_) {
    if (!surface.conducts) include(local(surface.material));
  }
  return largest;
}

const Medium& MediumSampler::evaluate(int material) const {
  const Material& m = problem_.materials[material];
  const double dt = problem_.grid.dt();
  return media_[material] =
             Medium(over_step(m.epsilon, point_, t_, dt), over_step(m.mu, point_, t_, dt), m.velocity);
}

Weight MediumSampler::inside(const NearSurface& surface, double depth) const {
  if (surface.staircase) return {depth > 0 ? 1.0 : 0.0, 0};
  if (!surface.moves) return {resting_ramp(depth, surface.face.normal), 0};
  // A front that crosses more than a cell in a step keeps its width in steps instead.
  const double travel = std::abs(surface.face.speed) * problem_.grid.courant;
  return moving_ramp(travel > 1 ? depth / travel : depth);
}

std::size_t MediumSampler::slice(std::size_t first, double steps_ago) {
  const NearSurface& lead = surfaces_[first];
  slices_.clear();
  if (lead.conducts) return first + 1;
  std::size_t end = first + 1;
  while (end < surfaces_.size() && stacked(lead, surfaces_[end])) ++end;

  const double moved = steps_ago * lead.face.speed * problem_.grid.courant;
  const auto keep = [&](int material, const Weight& weight) {
    if (weight.plain != 0 || weight.sharpening != 0) slices_.push_back({material, weight});
  };
  if (end == first + 1 && lead.face.thickness == endless) {  // by far the commonest case
    const Weight weight = inside(lead, lead.face.depth + moved);
    keep(beneath, {1 - weight.plain, -weight.sharpening});
    keep(lead.material, weight);
    return end;
  }
  // Each layer is an interval of the distance from the point along the first one's normal.
  const auto interval = [&](const Face& face) {
    return dot(face.normal, lead.face.normal) > 0 ? Interval{-face.depth, face.thickness - face.depth}
                                                  : Interval{face.depth - face.thickness, face.depth};
  };
  edges_.clear();
  for (std::size_t n = first; n < end; ++n) {
    const Interval layer = interval(surfaces_[n].face);
    edges_.push_back(layer.low);
    edges_.push_back(layer.high);
  }
  if (end > first + 1) std::ranges::sort(edges_);
  edges_.push_back(endless);
  double low = -endless;
  Weight below;
  for (const double high : edges_) {
    if (!(high > low)) continue;
    const Weight total = inside(lead, high - moved);
    const Weight weight{total.plain - below.plain, total.sharpening - below.sharpening};
    int material = beneath;
    for (std::size_t n = first; n < end; ++n) {
      const Interval layer = interval(surfaces_[n].face);
      if (layer.low <= low && high <= layer.high) material = surfaces_[n].material;
    }
    // Layers that abut leave slivers as thin as a rounding error.
    if (high - low > 1e-7) {
      keep(material, weight);
      below = total;
    }
    low = high;
  }
  return end;
}

Medium MediumSampler::blend(const Medium& below, const Face& face, bool carries_current) {
  const double upwind = problem_.method.scheme == Scheme::hybrid ? std::abs(face.speed) : 0;
  const Layering layering{face.normal, face.speed, fastest_light_ - upwind, carries_current};
  ingredients_.clear();
  for (const Slice& part : slices_) {
    ingredients_.emplace_back(part.material == beneath ? below : local(part.material), part.weight, layering);
  }
  return average(ingredients_, layering);
}

Medium MediumSampler::dielectric() {
  const Medium* medium = &local(under_);
  Medium blended;
  bool carries_current = problem_.materials[under_].carries_current();
  for (std::size_t first = 0; first < surfaces_.size();) {
    const Face& face = surfaces_[first].face;
    first = slice(first, 0);
    if (slices_.size() == 1 && slices_[0].material != beneath) {
      medium = &local(slices_[0].material);
      carries_current = problem_.materials[slices_[0].material].carries_current();
    }
    if (slices_.size() < 2) continue;
    for (const Slice& part : slices_) {
      carries_current |= part.material != beneath && problem_.materials[part.material].carries_current();
    }
    if (first == surfaces_.size()) return blend(*medium, face, carries_current);
    blended = blend(*medium, face, carries_current);
    medium = &blended;
  }
  return *medium;
}

bool MediumSampler::shorted(int axis) const {
  bool held = false;
  for (const NearSurface& surface : surfaces_) {
    const Vec3& n = surface.face.normal;
    // Catches the sample nearest to a sheet of any thickness, if it lies along the sheet.
    const double grasp = (std::abs(n[(axis + 1) % 3]) + std::abs(n[(axis + 2) % 3])) / 2;
    if (surface.conducts && surface.staircase && surface.face.depth > 1e-9 - grasp) held = true;
    if (!surface.conducts && surface.face.depth > grasp) held = false;
  }
  return held;
}

Medium MediumSampler::medium(Component component) {
  Medium result = dielectric();
  if (conductor_depth_ > -horn_reach) result.taper(horn(conductor_depth_));
  if (component.kind == Kind::electric && shorted(component.axis)) result.taper(0);
  return result;
}

double MediumSampler::share(int material, double steps_ago) {
  double held = under_ == material ? 1 : 0;
  for (std::size_t first = 0; first < surfaces_.size();) {
    first = slice(first, steps_ago);
    if (slices_.empty()) continue;
    const double earlier = held;
    held = 0;
    for (const Slice& part : slices_) {
      held += part.weight.plain * (part.material == beneath ? earlier : part.material == material ? 1 : 0);
    }
  }
  return held;
}

}  // namespace fizeau
