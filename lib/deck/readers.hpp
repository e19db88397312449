// From sections to the parts of a Problem, in the order in which they are called.
#pragma once

#include "deck/sections.hpp"
#include "model/problem.hpp"

namespace fizeau::deck {

// All of the grid but its time step.
Grid read_grid(Sections& sections, int dimensions);
Method read_method(Section& solver, const Grid& grid);
// The background, the objects and the materials that they use.
void read_structure(Sections& sections, Problem& problem);
InitialFields read_initial_fields(Sections& sections, const Grid& grid);
void read_sources(Sections& sections, Problem& problem);
// Needs the time step.
void read_outputs(Sections& sections, Problem& problem);
void read_services(Sections& sections, Problem& problem);

// Parts that several sections share.

Geometry read_geometry(Section& section, const Grid& grid);
// From the motion keys, and the key that holds the position.
Path read_path(Section& section, std::string_view position_key, const Grid& grid);
History table_of(Section& section, std::string_view key, const Column& times, const Column& values);
// From the keys x, y and z; an axis that is left out is taken from `otherwise`.
Box read_region(Section& section, const Grid& grid, const Box& otherwise);
// From a name like "Ex" or "By". Refuses the key if the run lacks that component.
Component read_component(Section& section, std::string_view key, std::string_view name, const Grid& grid);
void require_inside(Section& section, std::string_view key, const Vec3& point, const Grid& grid);
// Refuses the section unless the background is a constant, lossless medium at rest.
void require_plain_background(Section& section, const Problem& problem);

// False if an extent was refused; nothing can be checked against the domain then.
bool is_known(const Grid& grid);
// The domain without its absorbing layers.
Box interior(const Grid& grid);
std::string axis_name(int axis);
double radians(double degrees);

}  // namespace fizeau::deck
