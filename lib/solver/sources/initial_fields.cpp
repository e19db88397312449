#include "solver/sources/initial_fields.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace fizeau {
namespace {

// The direction of the packet's E or H on its axis.
Vec3 transverse(const Packet& packet, Kind kind) {
  return kind == Kind::electric ? packet.polarization : cross(packet.direction, packet.polarization);
}

// With d the direction, s = d . (r - center) and u the transverse direction of E or H, the field is
// u dpsi/ds - d (u . grad psi) for the potential psi = envelope sin(k s + phase) / k. That is a curl, so it
// leaves no charge behind, and E and H are those of a wave that goes one way.
double packet_field(const Problem& problem, const Packet& packet, Component component, int part,
                    const Vec3& point) {
  Vec3 offset = point - packet.center;
  for (int axis = 0; axis < problem.grid.first_axis(); ++axis) offset[axis] = 0;
  const double s = dot(offset, packet.direction);
  const Vec3 across = offset - s * packet.direction;
  const double narrowness = packet.width ? 1 / (*packet.width * *packet.width) : 0;
  const double shortness = 1 / (packet.length * packet.length);
  const double exponent = s * s * shortness + dot(across, across) * narrowness;
  if (exponent > 60) return 0;

  const Material& medium = problem.materials[problem.background];
  const double epsilon = medium.epsilon(packet.center, 0);
  const double mu = medium.mu(packet.center, 0);
  const double k = 2 * std::numbers::pi * packet.frequency * std::sqrt(epsilon * mu);
  const double phase = k * s + packet.phase - part * std::numbers::pi / 2;
  const double envelope = packet.amplitude * std::exp(-exponent) *
                          (component.kind == Kind::electric ? 1 : std::sqrt(epsilon / mu));
  const Vec3 u = transverse(packet, component.kind);
  if (k == 0) return envelope * std::cos(phase) * u[component.axis];
  const double psi = envelope * std::sin(phase) / k;
  return u[component.axis] * (envelope * std::cos(phase) - 2 * s * shortness * psi) +
         packet.direction[component.axis] * 2 * narrowness * dot(u, across) * psi;
}

}  // namespace

bool starts_with(const Problem& problem, Component component, int part) {
  const Expression& given = problem.initial.expressions[part][component.number()];
  if (!given.is_constant() || given({}, 0) != 0) return true;
  return std::ranges::any_of(problem.initial.packets, [&](const Packet& packet) {
    return transverse(packet, component.kind)[component.axis] != 0 ||
           (packet.width && packet.direction[component.axis] != 0);
  });
}

double initial_field(const Problem& problem, Component component, int part, const Vec3& point) {
  double field = problem.initial.expressions[part][component.number()](point, 0);
  for (const Packet& packet : problem.initial.packets)
    field += packet_field(problem, packet, component, part, point);
  return field;
}

}  // namespace fizeau
