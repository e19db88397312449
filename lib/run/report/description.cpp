#include "run/report/description.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <nlohmann/json.hpp>
#include <sstream>

#include "base/error.hpp"
#include "model/scene.hpp"

namespace fizeau {
namespace {

using Json = nlohmann::ordered_json;

constexpr int path_points = 257;
constexpr double most_samples = 1e8;

// Evenly spaced values, both ends included.
struct Range {
  double first = 0;
  double last = 0;
  int count = 1;

  double operator[](int i) const { return count == 1 ? first : first + (last - first) * i / (count - 1); }
};

double end_time(const Problem& problem) {
  return problem.grid.time(Kind::electric, problem.last_step);
}

// Rows of t, x, y, z through the run; a single row for a point that stays put.
template <class Position>
Json trace(const Problem& problem, const Position& position) {
  const Range times{0, end_time(problem), path_points};
  Json rows = Json::array();
  bool moves = false;
  for (int i = 0; i < times.count; ++i) {
    const Vec3 point = position(times[i]);
    moves = moves || point != position(0);
    rows.push_back({times[i], point[0], point[1], point[2]});
  }
  return moves ? rows : Json::array({rows[0]});
}

void add_box(Json& entry, const Box& box) {
  entry["low"] = box.low.xyz;
  entry["high"] = box.high.xyz;
}

Json describe_source(const Problem& problem, const Source& source) {
  constexpr std::array types{"dipole", "current", "plane_wave", "beam"};
  static_assert(types.size() == std::variant_size_v<decltype(source.form)>);
  Json entry{{"name", source.name}, {"type", types.at(source.form.index())}, {"amplitude", source.amplitude}};
  if (const auto* pulse = std::get_if<GaussianWave>(&source.waveform)) {
    entry["frequency"] = pulse->frequency;
    entry["duration"] = pulse->duration;
    entry["delay"] = pulse->delay;
  } else if (const auto* tone = std::get_if<ContinuousWave>(&source.waveform)) {
    entry["frequency"] = tone->frequency;
  }
  if (const auto* dipole = std::get_if<Dipole>(&source.form)) {
    entry["path"] = trace(problem, [&](double t) { return dipole->position.position(t); });
  } else if (const auto* patch = std::get_if<CurrentPatch>(&source.form)) {
    add_box(entry, patch->region);
  } else if (const auto* wave = std::get_if<PlaneWave>(&source.form)) {
    add_box(entry, wave->total_field);
    entry["direction"] = wave->direction.xyz;
  } else if (const auto* beam = std::get_if<GaussianBeam>(&source.form)) {
    Box plane = problem.grid.bounds();
    plane.low[beam->axis] = plane.high[beam->axis] = beam->plane;
    add_box(entry, plane);
    entry["direction"] = beam->direction.xyz;
    entry["center"] = beam->focus.xyz;
    entry["width"] = beam->waist;
  }
  return entry;
}

Json describe_packet(const Packet& packet) {
  Json entry{{"name", packet.name},           {"type", "packet"},
             {"amplitude", packet.amplitude}, {"frequency", packet.frequency},
             {"center", packet.center.xyz},   {"direction", packet.direction.xyz},
             {"length", packet.length}};
  if (packet.width) entry["width"] = *packet.width;
  return entry;
}

Json describe_monitor(const Problem& problem, const MonitorSpec& monitor) {
  constexpr std::array types{"fields", "probe", "spacetime", "fourier", "flux", "energy", "farfield"};
  static_assert(types.size() == std::variant_size_v<decltype(monitor.form)>);
  Json entry{{"name", monitor.name}, {"type", types.at(monitor.form.index())}};
  std::visit(
      [&](const auto& form) {
        if constexpr (requires { form.region; }) {
          add_box(entry, form.region);
        } else {
          entry["path"] = trace(problem, [&](double t) {
            return form.rides_on
                       ? carried_point(problem.objects.at(*form.rides_on).geometry, form.position, t)
                       : form.position;
          });
        }
      },
      monitor.form);
  return entry;
}

Json describe_grid(const Grid& grid) {
  constexpr std::array axis_names{"x", "y", "z"};
  constexpr std::array wall_names{"pml", "mur", "pec", "pmc", "periodic"};
  Json entry{
      {"axes", Json::array()}, {"spacing", grid.spacing}, {"dt", grid.dt()}, {"pml_cells", grid.pml_cells}};
  add_box(entry, grid.bounds());
  entry["bloch"] = grid.bloch.xyz;
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    entry["axes"].push_back(axis_names.at(axis));
    for (const Wall wall : grid.walls.at(axis)) {
      entry["walls"][axis_names.at(axis)].push_back(wall_names.at(static_cast<std::size_t>(wall)));
    }
  }
  return entry;
}

// The ranges along x, y, z and t that follow the colon.
std::array<Range, 4> read_lattice(const std::string& request) {
  std::istringstream text(request.substr(request.find(':') + 1) + ",");
  std::array<Range, 4> lattice;
  double points = 1;
  for (Range& range : lattice) {
    std::array<char, 3> commas{};
    text >> range.first >> commas[0] >> range.last >> commas[1] >> range.count >> commas[2];
    if (!text || commas != std::array{',', ',', ','} || range.count < 1) break;
    points *= range.count;
    if (&range == &lattice.back() && text.peek() == EOF && points <= most_samples) return lattice;
  }
  throw InputError(
      fmt::format("--sample={}: expected first,last,count for each of x, y, z and t, and at most {:g} points",
                  request, most_samples));
}

double value_at(const std::string& quantity, const Problem& problem, const Scene& scene, const Vec3& point,
                double t) {
  if (quantity == "material") return scene.material(point);
  if (quantity == "epsilon") return problem.materials.at(scene.material(point)).epsilon(point, t);
  double largest = 0;
  for (const auto& part : problem.initial.expressions) {
    for (const Expression& field : part) largest = std::max(largest, std::abs(field(point, 0)));
  }
  return largest;
}

// Runs of equal values, x fastest and t slowest.
Json sample(const Problem& problem, const std::string& request) {
  const std::string quantity = request.substr(0, request.find(':'));
  if (quantity != "material" && quantity != "epsilon" && quantity != "initial") {
    throw InputError(fmt::format("--sample={}: the quantity must be material, epsilon or initial", request));
  }
  const auto [x, y, z, t] = read_lattice(request);
  std::vector<double> values;
  std::vector<int> counts;
  for (int n = 0; n < t.count; ++n) {
    const Scene scene(problem, t[n]);
    for (int i = 0; i < z.count * y.count * x.count; ++i) {
      const Vec3 point{x[i % x.count], y[i / x.count % y.count], z[i / x.count / y.count]};
      const double value = value_at(quantity, problem, scene, point, t[n]);
      if (values.empty() || value != values.back()) {
        values.push_back(value);
        counts.push_back(0);
      }
      ++counts.back();
    }
  }
  return {{"values", values}, {"counts", counts}};
}

}  // namespace

std::string describe(const Problem& problem, const std::vector<std::string>& samples) {
  Json all{{"format", "fizeau-setup"},
           {"format_version", 1},
           {"grid", describe_grid(problem.grid)},
           {"end", end_time(problem)},
           {"background", problem.background}};
  if (problem.metres_per_unit) all["metres_per_unit"] = *problem.metres_per_unit;
  for (const char* list : {"materials", "objects", "sources", "monitors", "samples"})
    all[list] = Json::array();
  for (const Material& material : problem.materials) {
    all["materials"].push_back({{"name", material.name},
                                {"varies", !material.epsilon.is_constant()},
                                {"velocity", material.velocity.xyz}});
  }
  for (const Object& object : problem.objects) {
    all["objects"].push_back(
        {{"name", object.name},
         {"material", object.material},
         {"moves", object.shape->moves()},
         {"path", trace(problem, [&](double t) { return object.geometry.center.position(t); })}});
  }
  for (const Source& source : problem.sources) all["sources"].push_back(describe_source(problem, source));
  for (const Packet& packet : problem.initial.packets) all["sources"].push_back(describe_packet(packet));
  for (const MonitorSpec& monitor : problem.monitors)
    all["monitors"].push_back(describe_monitor(problem, monitor));
  for (const std::string& request : samples) all["samples"].push_back(sample(problem, request));
  return all.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace fizeau
