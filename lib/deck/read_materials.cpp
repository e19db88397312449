// The sections [material.NAME], and which material fills what.
#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "deck/metals.hpp"
#include "deck/readers.hpp"
#include "deck/text.hpp"

namespace fizeau::deck {
namespace {

constexpr double two_pi = 2 * std::numbers::pi;

std::vector<Pole> read_poles(Section& section) {
  std::vector<Pole> poles;
  const auto squared = [](double frequency) { return two_pi * frequency * two_pi * frequency; };
  const auto add = [&](std::string_view key, const Pole& pole) {
    if (!std::isfinite(pole.friction + pole.stiffness + pole.strength))
      section.refuse(key, "is too large to be finite");
    poles.push_back(pole);
  };
  const auto drude = section.numbers("drude");
  for (std::size_t i = 0; i < drude.size(); i += 2)
    add("drude", {1, two_pi * drude[i + 1], 0, squared(drude[i])});
  const auto lorentz = section.numbers("lorentz");
  for (std::size_t i = 0; i < lorentz.size(); i += 3) {
    if (lorentz[i + 1] == 0) section.refuse("lorentz", "f0 must be positive; a pole at zero is a drude pole");
    add("lorentz",
        {1, two_pi * lorentz[i + 2], squared(lorentz[i + 1]), lorentz[i] * squared(lorentz[i + 1])});
  }
  const auto debye = section.numbers("debye");
  for (std::size_t i = 0; i < debye.size(); i += 2) {
    if (debye[i + 1] == 0)
      section.refuse("debye", "tau must be positive; an instant response belongs in epsilon");
    add("debye", {0, debye[i + 1], 1, debye[i]});
  }
  return poles;
}

Material read_material(Section& section, int dimensions) {
  Material material;
  material.name = section.name();
  material.velocity = section.vector("velocity");
  material.conductivity = section.number("conductivity");
  material.poles = read_poles(section);
  if (has_word("vacuum pec", lower(material.name)))
    section.refuse("", "this material is built in; choose another name");
  if (norm(material.velocity) >= 1) {
    section.refuse_value("velocity",
                         "matter must move slower than light. A pattern may move at any speed: give the "
                         "motion to the object alone");
  }
  if (material.flows() && material.carries_current()) {
    section.refuse("velocity", "moving matter with poles or conductivity is not supported");
  }
  if (material.velocity[0] != 0 && dimensions < 3) {
    section.refuse_value("velocity",
                         "matter moving along x couples s and p polarization, so it needs a 3D run");
  }
  material.epsilon = section.expression("epsilon");
  material.mu = section.expression("mu");
  return material;
}

// Numbers the materials as they come into use.
class Catalogue {
 public:
  Catalogue(Sections& sections, Problem& problem) : problem_(problem) {
    known_["vacuum"].name = "vacuum";
    known_["pec"].name = "pec";
    known_["pec"].perfect_conductor = true;
    for (Section* section : sections.all("material")) {
      known_[lower(section->name())] = read_material(*section, problem.grid.dimensions);
    }
  }

  int number(Section& section, std::string_view key) {
    std::string name = lower(section.word(key));
    if (!known_.contains(name)) name = adopt_metal(section, key, name);
    const auto [place, is_new] = numbers_.try_emplace(name, static_cast<int>(problem_.materials.size()));
    if (is_new) problem_.materials.push_back(known_.at(name));
    return place->second;
  }

 private:
  // Returns the name to go on with.
  std::string adopt_metal(Section& section, std::string_view key, const std::string& name) {
    const Metal* metal = find_metal(name);
    if (metal != nullptr && problem_.metres_per_unit) {
      return known_.try_emplace(std::string(metal->name), metal->material(*problem_.metres_per_unit))
          .first->first;
    }
    if (metal != nullptr) {
      section.refuse_value(key,
                           name + " needs the deck's unit of length: add [units] with, say, length = 1 um");
      return "vacuum";
    }
    std::vector<std::string> names;
    for (const auto& entry : known_) names.push_back(entry.second.name);
    for (const Metal& other : metals()) {
      if (!known_.contains(std::string(other.name))) names.emplace_back(other.name);
    }
    section.refuse_value(key, "unknown material " + cite(section.word(key)) + suggestion(name, names));
    return "vacuum";
  }

  Problem& problem_;
  std::map<std::string, Material> known_;
  std::map<std::string, int> numbers_;
};

}  // namespace

void read_structure(Sections& sections, Problem& problem) {
  Catalogue catalogue(sections, problem);
  problem.background = catalogue.number(sections["grid"], "background");
  if (problem.materials[problem.background].perfect_conductor) {
    sections["grid"].refuse("background", "a pec background is not supported; use pec walls or pec objects");
  }
  for (Section* section : sections.all("object")) {
    Object& object = problem.objects.emplace_back();
    object.name = section->name();
    object.material = catalogue.number(*section, "material");
    object.geometry = read_geometry(*section, problem.grid);
  }
}

void require_plain_background(Section& section, const Problem& problem) {
  const Material& medium = problem.materials[problem.background];
  if (medium.epsilon.is_constant() && medium.mu.is_constant() && !medium.flows() && !medium.carries_current())
    return;
  section.refuse("type", fmt::format("a {} needs a background that is constant, lossless and at rest, which "
                                     "'{}' is not; make that medium an object",
                                     section.word("type"), medium.name));
}

}  // namespace fizeau::deck
