#include "model/shapes/solid_body.hpp"

#include <tuple>

#include "model/shapes/lanes.hpp"

namespace fizeau {
namespace {

// Stands for an endless size, and its square is still finite.
constexpr double vast = std::numeric_limits<float>::max();

struct SlabPiece {
  SlabPiece(const SolidAtInstant::Between& slab, const Rotation& rotation)
      : direction(rotation.forward(slab.direction)), size(lesser(slab.size, vast)), speed(-0.5 * slab.rate) {}

  Face face(const Vec3& offset) const {
    const double along = dot(offset, direction);
    return {0.5 * size - std::abs(along), std::copysign(1.0, 0 - along) * direction, speed, size};
  }
  Interval depths(const Box& offsets) const {
    return widen(only(0.5 * size - std::abs(dot(middle(offsets), direction))),
                 0.5 * width_along(offsets, direction));
  }
  double half_width() const { return 0.5 * size; }

  Vec3 direction;
  double size;
  double speed;
};

struct RoundPiece {
  RoundPiece(const SolidAtInstant::Round& round, const Rotation& rotation)
      : radius(lesser(round.radius, vast)), speed(-round.rate) {
    for (const Vec3& direction : round.directions) {
      central_normal = rotation.forward(direction);
      for (int axis = 0; axis < 3; ++axis)
        projection[axis] = projection[axis] + central_normal[axis] * central_normal;
    }
  }

  Face face(const Vec3& offset) const {
    const Vec3 outward{dot(projection[0], offset), dot(projection[1], offset), dot(projection[2], offset)};
    const double distance = norm(outward);
    return {radius - distance, select(distance > 0, (-1 / distance) * outward, central_normal), speed};
  }
  Interval depths(const Box& offsets) const {
    return widen(only(face(middle(offsets)).depth), 0.5 * norm(offsets.high - offsets.low));
  }
  double half_width() const { return radius; }

  std::array<Vec3, 3> projection;
  Vec3 central_normal;
  double radius;
  double speed;
};

template <class... Rest>
double least_of(double first, Rest... rest) {
  ((first = lesser(first, rest)), ...);
  return first;
}

// Off an edge or a corner, the distances outside the pieces add in squares. Elsewhere the shallowest counts.
template <class... Piece>
Face common_part(const Piece... piece) {
  if constexpr (sizeof...(piece) == 1) {
    return Face(piece...);
  } else {
    const double least = least_of(piece.depth...);
    const auto outside = [](const Face& face) { return 0.5 * (std::abs(face.depth) - face.depth); };
    const double squared = ((outside(piece) * outside(piece)) + ...);
    const double plain = heaviside(least * least - squared);
    const double corner = 1 - plain;
    const double length = std::sqrt(corner * squared + plain);
    double unclaimed = plain;
    const auto share = [&](const Face& face) {
      const double claim = unclaimed * heaviside(least - face.depth);
      unclaimed -= claim;
      const double weight = claim + corner * outside(face);
      return Face{0, weight * face.normal, weight * face.speed, weight > 0 ? face.thickness : endless};
    };
    const auto sum = [&](const auto... part) {
      return Face{plain * least - corner * length, (1 / length) * (part.normal + ...),
                  (1 / length) * (part.speed + ...), least_of(part.thickness...)};
    };
    // Braces fix the order, which settles ties.
    return std::apply(sum, std::array{share(piece)...});
  }
}

// Its pieces are turned into the grid's frame, so that one pass does everything.
template <class... Piece>
class SolidBody final : public FigureBody {
 public:
  SolidBody(const Pose& pose, bool bounded, const Piece&... piece)
      : pose_(pose),
        pieces_(piece...),
        radius_(bounded ? std::sqrt(((piece.half_width() * piece.half_width()) + ...)) : endless) {}

  void shifted_faces(const Points& points, const Vec3& shift, double reach, FaceList& found) const override {
    const Vec3 origin = pose_.center + shift;
    const auto gap = [&](int axis) {
      return clipped(origin[axis], points.bounds.low[axis], points.bounds.high[axis]) - origin[axis];
    };
    const Vec3 nearest{gap(0), gap(1), gap(2)};
    if (const double limit = with_slack(radius_ + reach); dot(nearest, nearest) > limit * limit) return;
    Faces& faces = found.add();
    faces.layer = layer;
    with_vectors([this, &points, &shift, &faces, reach](auto /*bytes*/) {
      std::apply(
          [&](const Piece&... piece) {
            fill_from_nearest(points, pose_.center + shift, reach, faces, piece...);
          },
          pieces_);
    });
    if (!any_within_reach(faces, points.count, reach)) found.drop_last();
  }

 private:
  static constexpr bool layer = (std::is_same_v<Piece, SlabPiece> || ...);

  // Most tiles are far from every edge, so that one piece gives all their faces.
  void fill_from_nearest(const Points& points, const Vec3& origin, double reach, Faces& faces,
                         const Piece&... piece) const {
    if constexpr (sizeof...(piece) > 1) {
      const Box offsets{points.bounds.low - origin, points.bounds.high - origin};
      const double deepest = clipped(least_of(piece.depths(offsets).high...), 0, reach) + 1e-6 * reach;
      const auto counts = [&](const auto& one) { return one.depths(offsets).low <= deepest ? 1 : 0; };
      if ((counts(piece) + ...) == 1)
        return ((counts(piece) == 1 ? fill(points, origin, faces, piece) : void()), ...);
    }
    fill(points, origin, faces, piece...);
  }

  template <class... Near>
  void fill(const Points& points, const Vec3 origin, Faces& faces, const Near... piece) const {
    const auto fill_with = [&](auto velocity_at) {
      lanes(points.count, [&](int i) {
        const Vec3 offset = lane(points.at, i) - origin;
        Face face = common_part(piece.face(offset)...);
        face.speed += dot(face.normal, velocity_at(offset));
        // Adding zero clears the sign of a zero, which would tell how many pieces were looked at.
        set_lane(faces, i, {face.depth, face.normal + Vec3{}, face.speed + 0.0});
        if constexpr (layer) faces.thickness[i] = face.thickness;
      });
    };
    const Vec3 velocity = pose_.velocity;
    const Vec3 spin = pose_.spin;
    if (!pose_.turned) return fill_with([&](const Vec3& /*offset*/) { return velocity; });
    fill_with([&](const Vec3& offset) { return velocity + cross(spin, offset); });
  }

  Pose pose_;
  std::tuple<Piece...> pieces_;
  double radius_;  // of a ball that holds it
};

class PrismBody final : public PosedBody {
 public:
  PrismBody(const SolidAtInstant& solid, const Pose& pose) : PosedBody(pose), outline_(solid.outline) {
    if (solid.slab_count > 0) ends_.emplace(solid.slabs[0], Rotation());
  }

 private:
  void local_faces(const Points& points, double reach, Faces& faces) const override {
    outline_->faces(points, reach, faces);
    faces.layer = ends_.has_value();
    if (!ends_) return;
    for_each_lane(points.count, [&points, &faces, ends = *ends_](int i) {
      const Face face =
          common_part(Face{faces.depth[i], lane(faces.normal, i)}, ends.face(lane(points.at, i)));
      set_lane(faces, i, face);
      faces.thickness[i] = face.thickness;
    });
  }

  const Outline* outline_;
  std::optional<SlabPiece> ends_;
};

// What is left of a solid that has no end along any axis.
class SpaceFillingBody final : public FigureBody {
 public:
  void shifted_faces(const Points& points, const Vec3& /*shift*/, double /*reach*/,
                     FaceList& found) const override {
    Faces& faces = found.add();
    faces.layer = false;
    for (int i = 0; i < points.count; ++i) set_lane(faces, i, {vast, {0, 0, 1}});
  }
};

}  // namespace

std::unique_ptr<FigureBody> make_body(const SolidAtInstant& solid, const Pose& pose) {
  bool empty = solid.round && !(solid.round->radius > 0);
  for (int number = 0; number < solid.slab_count; ++number) empty = empty || !(solid.slabs[number].size > 0);
  if (empty) return std::make_unique<EmptyBody>();
  if (solid.outline != nullptr) return std::make_unique<PrismBody>(solid, pose);
  const auto made_of = [&]<class... Piece>(const Piece&... piece) -> std::unique_ptr<FigureBody> {
    return std::make_unique<SolidBody<Piece...>>(pose, solid.bounded, piece...);
  };
  const auto slab = [&](int number) { return SlabPiece(solid.slabs[number], pose.rotation); };
  if (solid.round) {
    const RoundPiece round(*solid.round, pose.rotation);
    return solid.slab_count == 0 ? made_of(round) : made_of(round, slab(0));
  }
  if (solid.slab_count == 0) return std::make_unique<SpaceFillingBody>();
  if (solid.slab_count == 1) return made_of(slab(0));
  return solid.slab_count == 2 ? made_of(slab(0), slab(1)) : made_of(slab(0), slab(1), slab(2));
}

}  // namespace fizeau
