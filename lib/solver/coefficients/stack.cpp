// The general rule, one sample at a time, for where the ramps of parallel surfaces overlap.
#include <algorithm>

#include "model/interval.hpp"
#include "solver/coefficients/mixture.hpp"

namespace fizeau {
namespace {

// A surface whose ramp holds the sample. Lengths are in cells.
struct Layer {
  const Surface* surface;
  int dielectric;
  Face face;
  Interval extent;  // from the sample, along the normal of the first layer of its stack
};

bool move_together(const Layer& a, const Layer& b) {
  const double cosine = dot(a.face.normal, b.face.normal);
  return a.surface->moves == b.surface->moves && std::abs(cosine) > 1 - 1e-9 &&
         std::abs(a.face.speed - cosine * b.face.speed) <= 1e-6 * (1 + std::abs(a.face.speed));
}

Weight weight_below(const Surface& surface, int lane, double distance, double courant) {
  if (distance == endless) return {1, 0};
  return surface.moves ? ramp<true, false>(*surface.faces, lane, distance, courant)
                       : ramp<false, false>(*surface.faces, lane, distance, courant);
}

// Lays one stack over the shares so far.
void lay(std::span<Layer> layers, int lane, double courant, std::vector<Weight>& shares) {
  static thread_local std::vector<double> edges;
  static thread_local std::vector<Weight> laid;
  edges.assign(1, endless);
  for (Layer& layer : layers) {
    const Face& face = layer.face;
    layer.extent = dot(face.normal, layers[0].face.normal) > 0
                       ? Interval{-face.depth, face.thickness - face.depth}
                       : Interval{face.depth - face.thickness, face.depth};
    edges.insert(edges.end(), {layer.extent.low, layer.extent.high});
  }
  std::ranges::sort(edges);
  laid.assign(shares.size() + 1, {});  // the last is what shows through
  double low = -endless;
  Weight below;
  for (const double high : edges) {
    // Layers that abut leave slivers as thin as a rounding error.
    if (high - low > 1e-7) {
      std::size_t top = shares.size();
      for (const Layer& layer : layers) {
        if (layer.extent.low <= low && high <= layer.extent.high) top = layer.dielectric;
      }
      const Weight total = weight_below(*layers[0].surface, lane, high, courant);
      laid[top].plain += total.plain - below.plain;
      laid[top].sharpening += total.sharpening - below.sharpening;
      below = total;
    }
    low = high;
  }
  const Weight through = laid.back();
  for (std::size_t m = 0; m < shares.size(); ++m) {
    shares[m] = {
        laid[m].plain + through.plain * shares[m].plain,
        laid[m].sharpening + through.plain * shares[m].sharpening + through.sharpening * shares[m].plain};
  }
}

}  // namespace

void stack(const Grid& grid, const Neighbourhood& near, const std::vector<Surface>& surfaces, int lane,
           const Displacement& by, int under, bool buried, Mixture& mixture) {
  static thread_local std::vector<Layer> layers;
  static thread_local std::vector<Weight> shares;
  layers.clear();
  for (const Surface& surface : surfaces) {
    const Faces& faces = *surface.faces;
    const double depth = Depth(grid, surface, by)(lane);
    const double reach = surface.moves
                             ? moving_ramp_reach * std::max(1.0, std::abs(faces.speed[lane]) * grid.courant)
                             : resting_ramp_reach;
    if (surface.conducts) {
      buried |= depth > surface.reach;
    } else if (depth >= reach || (buried && depth > -surface.reach)) {
      under = place_of(near, surface.material);
      buried = false;
      layers.clear();
    } else if (depth > -reach) {
      const Face face{depth,
                      {faces.normal[0][lane], faces.normal[1][lane], faces.normal[2][lane]},
                      faces.speed[lane],
                      faces.layer ? faces.thickness[lane] / grid.spacing : endless};
      layers.push_back({&surface, place_of(near, surface.material), face, {}});
    }
  }
  shares.assign(near.dielectrics.size(), {});
  shares[under].plain = 1;
  for (auto first = layers.begin(); first != layers.end();) {
    const auto end = std::find_if(first + 1, layers.end(),
                                  [&](const Layer& next) { return !move_together(*first, next); });
    lay({first, end}, lane, grid.courant, shares);
    first = end;
  }
  for (std::size_t m = 0; m < shares.size(); ++m) {
    mixture.share[m][lane] = shares[m].plain;
    if (near.moves) mixture.sharpening[m][lane] = shares[m].sharpening;
  }
}

}  // namespace fizeau
