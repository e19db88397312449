// The average of matter that flows. At a velocity u, with a = 1/epsilon and b = 1/mu, Minkowski's relations
// are
//
//   E = a (s D + gamma u (u . D)) - gamma u x B,      s     = (1 - u^2)  / (1 - a b u^2),
//   H = b (s B + gamma u (u . B)) + gamma u x D,      gamma = (1 - a b)  / (1 - a b u^2).
#include "solver/coefficients/laminate.hpp"

namespace fizeau {
namespace {

// A symmetric matrix over (tangent, tangent, normal) of E and then of H, of which a run has the rows `has`.
template <unsigned has>
struct Tensor {
  std::array<std::array<double, 6>, 6> k;

  double& operator()(int p, int q) { return p < q ? k[p][q] : k[q][p]; }
  double operator()(int p, int q) const { return p < q ? k[p][q] : k[q][p]; }

  template <class Use>
  static void for_each_entry(const Use& use) {
    [&]<int... n>(std::integer_sequence<int, n...>) {
      ((n / 6 <= n % 6 && (has >> n / 6 & has >> n % 6 & 1U) != 0 ? use(n / 6, n % 6) : void()), ...);
    }
    (std::make_integer_sequence<int, 36>{});
  }

  // From E and H to E* and H*.
  void add_motion(double v) {
    if constexpr ((has & 1U) != 0) k[0][4] -= v;
    if constexpr ((has & 2U) != 0) k[1][3] += v;
  }

  // Trades the places of an input and its output. `way` = -1 undoes it.
  template <int pivot>
  void exchange(double way) {
    if constexpr ((has >> pivot & 1U) != 0) {
      const Tensor old = *this;
      const double inverse = 1 / old(pivot, pivot);
      for_each_entry([&](int p, int q) {
        k[p][q] = p == pivot && q == pivot   ? -inverse
                  : p == pivot || q == pivot ? way * (old(p, q) * inverse)
                                             : old(p, q) - (old(p, pivot) * inverse) * old(pivot, q);
      });
    }
  }
  void exchange_tangential(double way) {
    exchange<0>(way);
    exchange<1>(way);
    exchange<3>(way);
    exchange<4>(way);
  }
};

struct Flowing : Lamina {
  double rest_a, rest_b, s, gamma;
  std::array<double, 3> u;  // in the frame of the surface

  double entry(int p, int q) const {
    if (p / 3 == q / 3) return (p < 3 ? rest_a : rest_b) * ((p == q ? s : 0) + gamma * u[p % 3] * u[q % 3]);
    return p == q - 3 ? 0 : (q - 3 == (p + 1) % 3 ? gamma : -gamma) * u[6 - p - q];
  }
};

// Right-handed. If the normal has no part along x, the first tangent is x.
void find_frame(const Mixture* mixture, int lanes, std::array<ByAxis, 3>* frame) {
  for_each_lane(lanes, [=](int i) {
    const double x = mixture->normal[0][i];
    const double y = mixture->normal[1][i];
    const double z = mixture->normal[2][i];
    const double sign = z < 0 ? -1 : 1;
    const double c = -1 / (sign + z);
    const auto set = [&](int n, double along_x, double along_y, double along_z) {
      (*frame)[n][0][i] = along_x;
      (*frame)[n][1][i] = along_y;
      (*frame)[n][2][i] = along_z;
    };
    set(0, 1 + sign * x * x * c, sign * x * y * c, -sign * x);
    set(1, x * y * c, sign + y * y * c, -y);
    set(2, x, y, z);
  });
}

template <unsigned has>
void average(const Mixture& mixture, std::span<const Matter* const> matter, int lanes, double fastest_light,
             SubpixelAverage::Bianisotropic* result) {
  using K = Tensor<has>;
  const double* const speed = mixture.speed.data();
  const auto make = [=](const Ingredient& of, int i) {
    const double a = of.matter->inverse[0][i];
    const double b = of.matter->inverse[1][i];
    const auto part = [&](int n) {
      const ByAxis& axis = result->frame[n];
      return of.velocity[0] * axis[0][i] + of.velocity[1] * axis[1][i] + of.velocity[2] * axis[2][i];
    };
    const std::array u{part(0), part(1), part(2)};
    const double squared = dot(of.velocity, of.velocity);
    const double per_lag = 1 / (1 - a * b * squared);
    const double s = (1 - squared) * per_lag;
    const double gamma = (1 - a * b) * per_lag;
    const double across = s + gamma * (u[0] * u[0] + u[1] * u[1]) / 2;
    const double along = s + gamma * u[2] * u[2];
    const double per_both = 1 / (across * along);
    const double epsilon = of.matter->value[0][i];
    const double mu = of.matter->value[1][i];
    Flowing layer{{of.share[i], of.sharpening[i], a * across, b * across, gamma * u[2], a * along, b * along,
                   epsilon * (along * per_both), mu * (along * per_both), epsilon * (across * per_both),
                   mu * (across * per_both)},
                  a,
                  b,
                  s,
                  gamma,
                  u};
    layer.meet(speed[i]);
    return layer;
  };
  for_each_sample<2>(mixture, matter, lanes, make, [=](int i, const auto& layers) {
    double count = 0;
#pragma GCC unroll 4
    for (const Lamina& m : layers) count += m.present() ? 1 : 0;
    const double v = speed[i];
    const double exact = count == 1 ? 0 : exactness(layers);
    const double sharp = sharpness(layers, fastest_light);
    K mean{};
    K graded{};
#pragma GCC unroll 4
    for (const Flowing& m : layers) {
      K k{};
      K::for_each_entry([&](int p, int q) {
        k(p, q) = m.entry(p, q);
        graded(p, q) += m.present() ? (count == 1 ? 1 : m.share) * k(p, q) : 0;
      });
      k.add_motion(v);
      k.exchange_tangential(1);
      const double w = m.share + sharp * m.sharpening;
      K::for_each_entry([&](int p, int q) { mean(p, q) += m.present() ? w * k(p, q) : 0; });
    }
    mean.exchange_tangential(-1);
    mean.add_motion(-v);
    K::for_each_entry([&](int p, int q) {
      const double between_speeds = exact * mean(p, q) + (1 - exact) * graded(p, q);
      result->k[p][q][i] = layers.size() == 1 || exact == 0 ? graded(p, q) : between_speeds;
    });
  });
}

}  // namespace

void average_flows(const Grid& grid, const Mixture& mixture, std::span<const Matter* const> matter, int lanes,
                   double fastest_light, SubpixelAverage::Bianisotropic& result) {
  find_frame(&mixture, lanes, &result.frame);
  const auto kernel = grid.dimensions == 3                   ? average<0b111'111>
                      : grid.polarization == Polarization::s ? average<0b110'001>
                                                             : average<0b001'110>;
  kernel(mixture, matter, lanes, fastest_light, &result);
}

}  // namespace fizeau
