// Copies of a figure at a fixed period. Only those near a point are ever visited.
#include <cmath>

#include "model/interval.hpp"
#include "model/shapes/figure.hpp"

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
  Reach(const Figure& figure, const Repeat& repeat, const Box& region, Interval times)
      : direction_(leading_direction(figure, repeat.period, middle(times))),
        extent_(figure.extent(direction_, region, times)),
        per_length_(1 / dot(direction_, repeat.period)),
        numbers_(copy_numbers(repeat)) {
    // A figure that is endless along the period stands for all its endless copies.
    if (!repeat.count && width(figure.extent(direction_, region, only(middle(times)))) == endless)
      numbers_ = {};
  }

  const Vec3& direction() const { return direction_; }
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

class RepeatedBody final : public Body {
 public:
  RepeatedBody(std::unique_ptr<Body> body, const Vec3& period, const Reach& reach)
      : body_(std::move(body)), period_(period), reach_(reach) {}

  void faces(const Vec3& point, double reach, std::vector<Face>& found) const override {
    const Interval copies = reach_.copies(only(dot(point, reach_.direction())), reach);
    // Copy numbers that a double cannot count come from a figure that is not finite.
    if (!(magnitude(copies).high < 1e15)) return;
    const auto last = static_cast<std::int64_t>(copies.high);
    for (auto copy = static_cast<std::int64_t>(copies.low); copy <= last; ++copy) {
      body_->faces(point - static_cast<double>(copy) * period_, reach, found);
    }
  }

 private:
  std::unique_ptr<Body> body_;
  Vec3 period_;
  Reach reach_;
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
  Repeated(FigurePtr figure, const Repeat& repeat) : figure_(std::move(figure)), repeat_(repeat) {}

  std::unique_ptr<Body> at(const Box& region, double t) const override {
    const Box seen = inner(region);
    return std::make_unique<RepeatedBody>(figure_->at(seen, t), repeat_.period,
                                          Reach(*figure_, repeat_, seen, only(t)));
  }

  std::unique_ptr<Coverage> during(const Box& region, Interval times) const override {
    const Box seen = inner(region);
    return std::make_unique<RepeatedCoverage>(figure_->during(seen, times), repeat_.period,
                                              Reach(*figure_, repeat_, seen, times));
  }

  double speed_bound(const Box& region, Interval times) const override {
    const Reach reach(*figure_, repeat_, inner(region), times);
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

  bool moves() const override { return figure_->moves(); }
  bool varies_along(int axis) const override { return figure_->varies_along(axis); }
  double thinnest(double t) const override { return figure_->thinnest(t); }

 private:
  Box inner(const Box& region) const { return seen_by(region, copy_numbers(repeat_), repeat_.period); }

  FigurePtr figure_;
  Repeat repeat_;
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
