#include "solver/coefficients/subpixel.hpp"

#include "model/step_limit.hpp"
#include "solver/coefficients/laminate.hpp"

namespace fizeau {
namespace {

// A gentle one needs no limit on the ramp or the average. That kernel is quicker, and gives the same bits.
enum class Motion { none, gentle, any };

// The speed up to which a surface between two materials is so; negative if it never is, or if they vary.
double gentle_speed(const Material& first, const Material& second, double fastest_light, double upwind) {
  std::array<Lamina, 2> layers{};
  for (const Material* material : {&first, &second}) {
    if (!material->epsilon.is_constant() || !material->mu.is_constant()) return -1;
    const double epsilon = material->epsilon({}, 0);
    const double mu = material->mu({}, 0);
    layers[material == &first ? 0 : 1] = {0.5,    0,       1 / epsilon, 1 / mu,  0, 1 / epsilon,
                                          1 / mu, epsilon, mu,          epsilon, mu};
  }
  constexpr double stride = 0.01;
  for (double v = 0;; v += stride) {
    for (Lamina& layer : layers) layer.meet(v);
    const bool subluminal = layers[0].lead < 1 && layers[1].lead < 1;
    if (!subluminal || exactness(layers) < 1 || sharpness(layers, fastest_light - upwind * v) < 1)
      return v - 2 * stride;
  }
}

struct Isotropic : Lamina {
  double carries_current;
};

// Where only epsilon differs, this mixes epsilon / (1 - epsilon mu v^2).
template <Motion motion>
void average_isotropic(const Mixture& mixture, std::span<const Matter* const> matter, int lanes,
                       double fastest_light, double upwind, SubpixelAverage::Uniaxial* result) {
  constexpr bool moves = motion != Motion::none;
  constexpr bool limited = motion == Motion::any;
  const double* const speed = mixture.speed.data();
  const auto make = [=](const Ingredient& of, int i) {
    const double epsilon = of.matter->value[0][i];
    const double mu = of.matter->value[1][i];
    const double a = of.matter->inverse[0][i];
    const double b = of.matter->inverse[1][i];
    Isotropic layer{
        {of.share[i], moves ? of.sharpening[i] : 0, a, b, 0, a, b, epsilon, mu, epsilon, mu, epsilon, mu},
        of.carries_current};
    if constexpr (moves) layer.meet(speed[i]);
    return layer;
  };
  for_each_sample<motion == Motion::gentle ? 2 : 3>(
      mixture, matter, lanes, make, [=](int i, const auto& layers) {
        const double v = moves ? speed[i] : 0;
        const double exact = limited ? exactness(layers) : 1;
        const double sharp = limited ? sharpness(layers, fastest_light - upwind * std::abs(v)) : 1;
        double electric = 0, magnetic = 0, mixed = 0, a_along = 0, b_along = 0, a_graded = 0, b_graded = 0;
        double least_a = 1e300, most_a = 0, least_b = 1e300, most_b = 0, carries_current = 0;
#pragma GCC unroll 4
        for (const Isotropic& m : layers) {
          const double w = moves ? m.share + sharp * m.sharpening : m.share;
          const auto held = [&](double value, double otherwise = 0) {
            return m.present() ? value : otherwise;
          };
          // Where a material is absent, its expression or its compliance need not be finite.
          const auto weighed = [&](double value) {
            return w * (motion == Motion::gentle ? value : held(value));
          };
          electric += weighed(m.electric);
          magnetic += weighed(m.magnetic);
          mixed += moves ? weighed(m.mixed) : 0;
          a_along += weighed(m.a);
          b_along += weighed(m.b);
          a_graded += m.share * held(m.a);
          b_graded += m.share * held(m.b);
          least_a = lesser(least_a, held(m.a, 1e300));
          least_b = lesser(least_b, held(m.b, 1e300));
          most_a = greater(most_a, held(m.a));
          most_b = greater(most_b, held(m.b));
          carries_current += held(m.carries_current);
        }
        const double inverse = 1 / (electric * magnetic - mixed * mixed);
        const double a = magnetic * inverse;
        // Between the speeds of light the average gives way to a graded front, which mixes K itself.
        const auto graded = [&](double value, double plain) {
          return !limited ? value : exact == 0 ? plain : exact * value + (1 - exact) * plain;
        };
        // What is constant in theory is made so to the last bit. Poles need one mean for both directions.
        const bool same_a = least_a == most_a;
        const bool same_b = least_b == most_b;
        result->across[0][i] = same_a ? most_a : graded(a, a_graded);
        result->across[1][i] = same_b ? most_b : graded(electric * inverse, b_graded);
        result->along[0][i] = same_a ? most_a : graded(carries_current != 0 ? a : a_along, a_graded);
        result->along[1][i] = same_b ? most_b : graded(b_along, b_graded);
        result->g[i] = same_a | same_b ? 0 : graded(v - mixed * inverse, 0);
      });
}

}  // namespace

SubpixelAverage::SubpixelAverage(const Problem& problem)
    : grid_(problem.grid),
      fastest_light_(leapfrog_limit(problem) / problem.grid.courant),
      upwind_(problem.method.scheme == Scheme::hybrid ? 1 : 0) {}

void SubpixelAverage::average(const Mixture& mixture, std::span<const Matter* const> matter, int lanes) {
  mixture_ = &mixture;
  lanes_ = lanes;
  flows_ = std::ranges::any_of(matter, [](const Matter* m) { return m->material->flows(); });
  if (flows_) return average_flows(grid_, mixture, matter, lanes, fastest_light_, bianisotropic_);
  const auto kernel = mixture.sharpening.empty()   ? average_isotropic<Motion::none>
                      : is_gentle(mixture, matter) ? average_isotropic<Motion::gentle>
                                                   : average_isotropic<Motion::any>;
  kernel(mixture, matter, lanes, fastest_light_, upwind_, &uniaxial_);
}

bool SubpixelAverage::is_gentle(const Mixture& mixture, std::span<const Matter* const> matter) {
  if (matter.size() > 2) return false;
  const Material* const first = matter.front()->material;
  const Material* const second = matter.back()->material;
  if (last_pair_ == nullptr || last_pair_->first != std::pair(first, second)) {
    const auto [pair, fresh] = gentle_speeds_.try_emplace({first, second}, -1);
    if (fresh) pair->second = gentle_speed(*first, *second, fastest_light_, upwind_);
    last_pair_ = &*pair;
  }
  double fastest = 0;
  with_vectors([&fastest, lanes = lanes_, speed = mixture.speed.data()](auto /*bytes*/) {
    double most = 0;
#pragma omp simd reduction(max : most)
    for (int i = 0; i < lanes / 8 * 8; ++i) most = greater(most, std::abs(speed[i]));
    fastest = most;
  });
  return fastest <= last_pair_->second;
}

void SubpixelAverage::entry(int row, int column, Values& out) const {
  if (row > column) std::swap(row, column);
  double* const k = out.data();
  const int p = row % 3;
  const int q = column % 3;
  if (flows_) {
    // In a plane, a component has a part along the first tangent alone, or along the other two axes of the
    // frame.
    const auto span = [&](int axis) { return grid_.dimensions == 3 ? 3 : axis == 0 ? 1 : 2; };
    const auto project = [&]<int rows, int columns>(Constant<rows> /*rows*/, Constant<columns> /*columns*/) {
      const SubpixelAverage::Bianisotropic* const local = &bianisotropic_;
      std::array<const double*, rows * columns> entries{};
      for (int n = 0; n < rows * columns; ++n) {
        const int r = row - p + n / columns + (rows == 2 ? 1 : 0);
        const int s = column - q + n % columns + (columns == 2 ? 1 : 0);
        entries[n] = local->k[std::min(r, s)][std::max(r, s)].data();
      }
      for_each_lane(lanes_, [=](int i) {
        double sum = 0;
#pragma GCC unroll 9
        for (int n = 0; n < rows * columns; ++n) {
          sum += local->frame[n / columns + (rows == 2 ? 1 : 0)][p][i] * entries[n][i] *
                 local->frame[n % columns + (columns == 2 ? 1 : 0)][q][i];
        }
        k[i] = sum;
      });
    };
    if (span(p) == 3) project(Constant<3>{}, Constant<3>{});
    if (span(p) == 2)
      span(q) == 2 ? project(Constant<2>{}, Constant<2>{}) : project(Constant<2>{}, Constant<1>{});
    if (span(p) == 1)
      span(q) == 2 ? project(Constant<1>{}, Constant<2>{}) : project(Constant<1>{}, Constant<1>{});
  } else if (row / 3 == column / 3) {
    const double* const across = uniaxial_.across[row / 3].data();
    const double* const along = uniaxial_.along[row / 3].data();
    const double* const n_p = mixture_->normal[p].data();
    const double* const n_q = mixture_->normal[q].data();
    const double delta = p == q ? 1 : 0;
    for_each_lane(lanes_,
                  [=](int i) { k[i] = delta * across[i] + (along[i] - across[i]) * n_p[i] * n_q[i]; });
  } else {
    const double sign = p == q ? 0 : q == (p + 1) % 3 ? 1 : -1;
    const double* const g = uniaxial_.g.data();
    const double* const n = mixture_->normal[p == q ? 0 : 3 - p - q].data();
    for_each_lane(lanes_, [=](int i) { k[i] = sign * g[i] * n[i]; });
  }
}

}  // namespace fizeau
