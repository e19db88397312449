// A region of space that may move, as the solver sees it.
#pragma once

#include <limits>
#include <memory>
#include <vector>

#include "base/vec.hpp"
#include "base/vectors.hpp"

namespace fizeau {

// The nearest piece of surface of one copy of a shape, seen from a point.
struct Face {
  double depth = 0;  // signed distance, positive inside; exact to second order near the surface
  Vec3 normal;       // of unit length, into the shape: the gradient of depth
  double speed = 0;  // of the surface along `normal`: minus the rate of change of depth
  // From this face to the opposite one, along `normal`. Finite for slabs and boxes.
  double thickness = std::numeric_limits<double>::infinity();
};

// A batch of points, which are handled fastest if they lie close together.
struct Points {
  int count = 0;             // a multiple of 8, at most batch_size
  std::array<Values, 3> at;  // x, y, z; 0 on absent axes
  Box bounds;                // holds them all
};

// A Face for each point of a batch.
struct Faces {
  Values depth;
  std::array<Values, 3> normal;
  Values speed;
  Values thickness;  // only filled in if `layer`
  bool layer = false;
};

// Keeps its storage when cleared. References stay valid until then.
class FaceList {
 public:
  // The new entry holds whatever its storage last did.
  Faces& add() {
    if (size_ == std::ssize(entries_)) entries_.push_back(std::make_unique<Faces>());
    return *entries_[size_++];
  }
  void drop_last() { --size_; }
  void drop(int number) {
    for (--size_; number < size_; ++number) entries_[number].swap(entries_[number + 1]);
  }
  void clear() { size_ = 0; }
  int size() const { return size_; }
  Faces& operator[](int number) { return *entries_[number]; }
  const Faces& operator[](int number) const { return *entries_[number]; }

 private:
  std::vector<std::unique_ptr<Faces>> entries_;
  int size_ = 0;
};

// A shape frozen at one instant, with everything that depends on time alone worked out.
class Body {
 public:
  virtual ~Body() = default;
  // Appends an entry for each copy with depth > -reach at one of the points or more, in a fixed order.
  // Beyond `reach`, all that a lane tells is on which side it is. Only a thickness is ever not finite.
  // Within it, a lane depends on its own point and on `reach` alone, to the last bit.
  virtual void faces(const Points& points, double reach, FaceList& found) const = 0;
  // The same for one point.
  void faces(const Vec3& point, double reach, std::vector<Face>& found) const;
};

enum class Cover { outside, inside, near };

// A shape over a stretch of time, for finding its surface without visiting the volume.
class Track {
 public:
  virtual ~Track() = default;
  // `near` unless the whole box stays more than `margin` outside, or inside, all through the stretch,
  // by the depths that bodies give. It is outside all copies, or inside one.
  // May answer `near` when unsure, and is asked again about the halves of the box, down to 4 cells a side.
  virtual Cover cover(const Box& box, double margin) const = 0;
  // An upper bound on the normal speed during the stretch.
  virtual double top_speed() const = 0;
};

// Its bodies and tracks refer to it, and must not outlive it. They share its work space, so are for one
// thread.
class Shape {
 public:
  virtual ~Shape() = default;
  virtual std::unique_ptr<Body> at(double t) const = 0;
  virtual std::unique_ptr<Track> during(Interval times) const = 0;
  // No surface in the box is faster along its normal during the stretch. May be infinite.
  virtual double speed_bound(const Box& /*box*/, Interval times) const { return during(times)->top_speed(); }
  virtual bool moves() const = 0;
  // False only if faces never change along the axis and normals have exactly no part along it.
  virtual bool varies_along(int axis) const = 0;
  // Its smallest extent, such as a slab's thickness or a disc's diameter; infinite if unknown.
  virtual double thinnest(double t) const = 0;
};

}  // namespace fizeau
