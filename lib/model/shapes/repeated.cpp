// Copies of a figure at a fixed period. Only those near a point are ever visited.
#include <cmath>

#include "model/interval.hpp"
#include "model/shapes/figure.hpp"
#include "model/shapes/lanes.hpp"

namespace fizeau {
namespace {

// The part of the period that leads away from the figure's other copies and from its endless directions,
// as a unit vector. Seen along it, the figure is short.
Vec3 leading_direction(const Figure& figure, const Vec3& period, double t) {
  Vec3 direction = (1 / norm(period)) * period;
  std::vector<Vec3> removed;
  for (Vec3 spread : figure.spreads(t)) {
    spread = (1 / norm(spread)) * spread;
    for (const Vec3& earlier : removed) spread = spread - dot(spread, earlier) * earlier;
    if (norm(spread) < 1e-6) continue;
    spread = (1 / norm(spread)) * spread;
    const Vec3 rest = direction - dot(direction, spread) * spread;
    if (norm(rest) < 1e-6) continue;
    direction = (1 / norm(rest)) * rest;
    removed.push_back(spread);
  }
  return direction;
}

Interval copy_numbers(const Repeat& repeat) {
  return repeat.count ? Interval{0, *repeat.count - 1.0} : whole_line;
}

// Holds the box as each of the given copies sees it.
Box seen_by(const Box& box, Interval copies, const Vec3& period) {
  Box seen;
  for (int axis = 0; axis < 3; ++axis) set_side(seen, axis, side(box, axis) - period[axis] * copies);
  return seen;
}

// Which copies may reach a place.
class Reach {
 public:
  Reach(const Figure& figure, const Repeat& repeat, const Vec3& direction, const Box& region, Interval times)
      : direction_(direction),
        extent_(figure.extent(direction_, region, times)),
        per_length_(1 / dot(direction_, repeat.period)),
        numbers_(copy_numbers(repeat)) {
    // A figure that is endless along the period stands for all its endless copies.
    if (!repeat.count && width(extent_) == endless &&
        width(figure.extent(direction_, region, only(middle(times)))) == endless)
      numbers_ = {};
  }

  const Vec3& direction() const { return direction_; }
  Interval extent() const { return extent_; }
  // `heights` is the range of direction . r. There are none if low > high.
  Interval copies(Interval heights, double margin) const {
    const Interval room = widen(heights - extent_, margin);
    return overlap({std::ceil(room.low * per_length_), std::floor(room.high * per_length_)}, numbers_);
  }

 private:
  Vec3 direction_;
  Interval extent_;
  double per_length_;
  Interval numbers_;
};

class RepeatedBody final : public FigureBody {
 public:
  RepeatedBody(std::unique_ptr<FigureBody> body, const Vec3& period, const Reach& reach)
      : body_(std::move(body)), period_(period), reach_(reach), exact_(body_->is_exact()) {}

  void shifted_faces(const Points& points, const Vec3& shift, double reach, FaceList& found) const override {
    const Vec3& direction = reach_.direction();
    const Interval copies = reach_.copies(only(dot(middle(points.bounds) - shift, direction)),
                                          with_slack(0.5 * width_along(points.bounds, direction) + reach));
    // Copy numbers that a double cannot count come from a figure that is not finite.
    if (!(std::abs(copies.low) < 1e15 && std::abs(copies.high) < 1e15)) return;
    const auto last = static_cast<std::int64_t>(copies.high);
    for (auto copy = static_cast<std::int64_t>(copies.low); copy <= last; ++copy) {
      const Vec3 place = shift + static_cast<double>(copy) * period_;
      const int first = found.size();
      body_->shifted_faces(points, place, reach, found);
      if (!exact_) confine(points, place, reach, first, found);
    }
  }

  bool is_exact() const override { return exact_; }

 private:
  // No point is nearer to a copy than to its extent. If an approximate depth said otherwise, a lane would
  // see the copy or not according to what else is in its batch.
  void confine(const Points& points, const Vec3 place, double reach, int first, FaceList& found) const {
    for (int entry = found.size() - 1; entry >= first; --entry) {
      Faces& faces = found[entry];
      for_each_lane(points.count, [&points, &faces, place, direction = reach_.direction(),
                                   extent = reach_.extent()](int i) {
        const double height = dot(lane(points.at, i) - place, direction);
        const double gap = greater(height - extent.high, extent.low - height);
        faces.depth[i] = lesser(faces.depth[i], gap > 0 ? -gap : endless);
      });
      if (!any_within_reach(faces, points.count, reach)) found.drop(entry);
    }
  }

  std::unique_ptr<FigureBody> body_;
  Vec3 period_;
  Reach reach_;
  bool exact_;
};

class RepeatedCoverage final : public Coverage {
 public:
  RepeatedCoverage(std::unique_ptr<Coverage> inner, const Vec3& period, const Reach& reach)
      : inner_(std::move(inner)), period_(period), reach_(reach) {}

  Cover cover(const Box& box, double margin) const override {
    const Interval copies = reach_.copies(project(box, reach_.direction()), margin);
    if (copies.low > copies.high) return Cover::outside;
    if (!(width(copies) < most_copies)) return inner_->cover(seen_by(box, copies, period_), margin);
    Cover cover = Cover::outside;
    for (int i = 0; i <= width(copies); ++i) {
      const Cover one = inner_->cover(seen_by(box, only(copies.low + i), period_), margin);
      if (one == Cover::inside) return one;
      if (one == Cover::near) cover = one;
    }
    return cover;
  }

 private:
  static constexpr double most_copies = 16;  // more are taken together

  std::unique_ptr<Coverage> inner_;
  Vec3 period_;
  Reach reach_;
};

class Repeated final : public Figure {
 public:
  Repeated(FigurePtr figure, const Repeat& repeat)
      : figure_(std::move(figure)),
        repeat_(repeat),
        first_direction_(leading_direction(*figure_, repeat.period, 0)) {}

  std::unique_ptr<FigureBody> at(const Box& region, double t) const override {
    const Box seen = inner(region);
    return std::make_unique<RepeatedBody>(figure_->at(seen, t), repeat_.period, reach_in(seen, only(t)));
  }

  std::unique_ptr<Coverage> during(const Box& region, Interval times) const override {
    const Box seen = inner(region);
    return std::make_unique<RepeatedCoverage>(figure_->during(seen, times), repeat_.period,
                                              reach_in(seen, times));
  }

  double speed_bound(const Box& region, Interval times) const override {
    const Reach reach = reach_in(inner(region), times);
    const Interval copies = reach.copies(project(region, reach.direction()), 0);
    return copies.low > copies.high ? 0
                                    : figure_->speed_bound(seen_by(region, copies, repeat_.period), times);
  }

  Interval extent(const Vec3& direction, const Box& region, Interval times) const override {
    const double step = dot(direction, repeat_.period);
    const bool across = std::abs(step) < negligible * norm(repeat_.period);
    return figure_->extent(direction, inner(region), times) + (across ? 0 : step) * copy_numbers(repeat_);
  }

  std::vector<Vec3> spreads(double t) const override {
    std::vector<Vec3> directions = figure_->spreads(t);
    directions.insert(repeat_.count ? directions.end() : directions.begin(), repeat_.period);
    return directions;
  }

  bool turns() const override { return figure_->turns(); }
  bool moves() const override { return figure_->moves(); }
  bool varies_along(int axis) const override { return figure_->varies_along(axis); }
  double thinnest(double t) const override { return figure_->thinnest(t); }

 private:
  Box inner(const Box& region) const { return seen_by(region, copy_numbers(repeat_), repeat_.period); }
  Reach reach_in(const Box& seen, Interval times) const {
    const Vec3 direction =
        turns() ? leading_direction(*figure_, repeat_.period, middle(times)) : first_direction_;
    return {*figure_, repeat_, direction, seen, times};
  }

  FigurePtr figure_;
  Repeat repeat_;
  Vec3 first_direction_;
};

}  // namespace

FigurePtr make_repeated(FigurePtr figure, const Repeat& repeat) {
  return std::make_shared<Repeated>(std::move(figure), repeat);
}

bool can_repeat(const Figure& figure, const Vec3& period, const Box& region) {
  const Box seen = seen_by(region, whole_line, period);
  return width(figure.extent(leading_direction(figure, period, 0), seen, {})) < endless;
}

}  // namespace fizeau
