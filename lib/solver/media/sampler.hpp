// The averaged medium at any point of a region, at one instant.
#pragma once

#include <memory>
#include <vector>

#include "solver/media/atlas.hpp"
#include "solver/media/average.hpp"

namespace fizeau {

// A surface near the point. Its depth and thickness are in cells.
struct NearSurface {
  Face face;
  int material = 0;
  bool moves = false;
  bool conducts = false;   // a perfect conductor's
  bool staircase = false;  // not averaged
};

class MediumSampler {
 public:
  explicit MediumSampler(const Problem& problem);

  void set_time(double t);
  double time() const { return t_; }
  // Everything below is about the point last looked at.
  void look(const Region& region, const Vec3& point);

  const std::vector<NearSurface>& surfaces() const { return surfaces_; }
  // Whether a ramp comes within this many cells.
  bool ramp_within(double cells) const;
  // Whether every sample of the cell has this same medium.
  bool settled() const;
  // The medium, if it is one constant dielectric at rest all through the cell and its neighbours. With
  // `across_ramps`, the dielectric on either side of them will do.
  const Medium* pure(bool across_ramps) const;
  // The largest 1/epsilon and 1/mu among the materials here.
  std::array<double, 2> largest_inverses() const;

  // Without what perfect conductors do to it.
  Medium dielectric();
  // The depth in a smooth perfect conductor; minus infinity if none is near.
  double conductor_depth() const { return conductor_depth_; }
  // How fast that depth grows.
  double conductor_advance() const;
  // Whether E along the axis is held at zero by a conductor that is too thin to be smoothed.
  bool shorted(int axis) const;
  // The medium that a sample of a component uses.
  Medium medium(Component component);
  // How much of a material the sample holds, `steps_ago` steps earlier.
  double share(int material, double steps_ago);

 private:
  struct Slice {
    int material = 0;  // or `beneath`: whatever the earlier objects left
    Weight weight;
  };
  static constexpr int beneath = -1;

  const Body& body(int object);
  const Medium& local(int material) const {
    return constant_[material] != 0 ? media_[material] : evaluate(material);
  }
  const Medium& evaluate(int material) const;
  Medium blend(const Medium& below, const Face& face, bool carries_current);
  // Fills slices_ from the run of parallel surfaces that starts at `first`, and returns the run's end.
  std::size_t slice(std::size_t first, double steps_ago);
  Weight inside(const NearSurface& surface, double depth) const;

  const Problem& problem_;
  double t_ = 0;
  double fastest_light_ = 1;
  double per_cell_ = 1;
  std::vector<char> constant_;         // by material
  mutable std::vector<Medium> media_;  // by material: at the point, as last evaluated
  std::vector<NearSurface> traits_;    // by object: all but the face
  std::vector<std::unique_ptr<Body>> bodies_;

  Vec3 point_;
  int under_ = 0;
  double conductor_depth_ = 0;
  std::vector<NearSurface> surfaces_;
  // Kept between calls only for their capacity.
  std::vector<Face> faces_;
  std::vector<double> edges_;
  std::vector<Slice> slices_;
  std::vector<Ingredient> ingredients_;
};

}  // namespace fizeau
