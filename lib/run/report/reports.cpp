#include "run/report/reports.hpp"

#include <fmt/core.h>

#include <cmath>

#include "grid/collective.hpp"
#include "grid/dmda.hpp"
#include "run/report/console.hpp"
#include "run/report/json.hpp"
#include "run/resources/clock.hpp"

namespace fizeau {
namespace {

constexpr std::array scheme_names{"subpixel", "hybrid", "conventional"};

const char* precision_name(const Problem& problem) {
  return problem.method.precision == Precision::single ? "single" : "double";
}

std::int64_t product(const Index& sizes) {
  return IndexBox{{}, sizes}.count();
}

// Such as "360 x 340", along the axes that the run has.
std::string by_axis(const Grid& grid, const Index& sizes) {
  std::string text = std::to_string(sizes[grid.first_axis()]);
  for (int axis = grid.first_axis() + 1; axis < 3; ++axis) text += fmt::format(" x {}", sizes[axis]);
  return text;
}

DmdaShape dmda_of(const Problem& problem, const Plan& plan) {
  return dmda_shape(problem.grid, plan.cuts, {plan.ghosts, plan.bytes_per_rank});
}

// Nothing, for a DMDA of the grid's own size.
std::string dmda_text(const Problem& problem, const Plan& plan) {
  const DmdaShape dmda = dmda_of(problem, plan);
  if (dmda.limit == DmdaShape::Limit::none) return "";
  return fmt::format("dmda     {} points, {} times coarser than the grid, {}\n",
                     by_axis(problem.grid, dmda.points()), dmda.coarsening,
                     dmda.limit == DmdaShape::Limit::indices ? "which this PETSc's indices cannot count"
                                                             : "whose index maps would outgrow the fields");
}

std::string sweep_text(const Plan& plan) {
  if (plan.half_steps <= 2) return plan.half_steps == 1 ? "half a step" : "1 step";
  return fmt::format("{} steps", plan.steps_per_sweep());
}

Json layout(const Problem& problem, const Plan& plan) {
  const DmdaShape dmda = dmda_of(problem, plan);
  return {
      {"dimensions", problem.grid.dimensions},
      {"shape", problem.grid.cells},
      {"cells", product(problem.grid.cells)},
      {"scheme", scheme_names[static_cast<int>(problem.method.scheme)]},
      {"order", problem.method.order},
      {"precision", precision_name(problem)},
      {"ranks", product(process_grid(plan.cuts))},
      {"split", process_grid(plan.cuts)},
      {"steps_per_sweep", plan.steps_per_sweep()},
      {"exchanges_per_step", 2.0 / plan.half_steps},
      {"ghosts", plan.ghosts},
      {"cuts", plan.cuts},
      {"dmda",
       {{"shape", dmda.points()}, {"coarsening", dmda.coarsening}, {"stencil_width", dmda.stencil_width}}}};
}

double reduced(MPI_Comm comm, double value, MPI_Op operation) {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, operation, comm);
  return value;
}

Json spread(MPI_Comm comm, double value) {
  return {{"min", reduced(comm, value, MPI_MIN)},
          {"mean", reduced(comm, value, MPI_SUM) / size_of(comm)},
          {"max", reduced(comm, value, MPI_MAX)}};
}

}  // namespace

std::string plan_text(const Problem& problem, const StepLimit& limit, const Plan& plan,
                      const MemoryNeed& memory) {
  constexpr std::array axes{"1D (z)", "2D (y, z)", "3D (x, y, z)"};
  const Grid& grid = problem.grid;
  const std::int64_t ranks = product(process_grid(plan.cuts));
  std::string text = fmt::format("grid     {}{} cells in {}, spacing {:.6g}\n",
                                 grid.dimensions > 1 ? by_axis(grid, grid.cells) + " = " : "",
                                 product(grid.cells), axes[grid.dimensions - 1], grid.spacing);
  text += fmt::format("time     {} steps of {:.6g} to t = {:.6g}{}\n", problem.last_step, grid.dt(),
                      grid.time(Kind::electric, problem.last_step),
                      problem.decay ? ", or until the fields decay" : "");
  text +=
      fmt::format("courant  {:.4g}; the limit is {:.4g}: {}\n", grid.courant, limit.courant, limit.reason);
  text += fmt::format("method   {}, order {}, {} precision, {} a sweep\n",
                      scheme_names[static_cast<int>(problem.method.scheme)], problem.method.order,
                      precision_name(problem), sweep_text(plan));
  text += dmda_text(problem, plan);
  if (ranks == 1) return text + fmt::format("split    1 rank\nmemory   {}\n", format_bytes(memory.total));
  text += fmt::format("split    {} ranks{}, the busiest {:.0f}% above the mean\n", ranks,
                      grid.dimensions > 1 ? " as " + by_axis(grid, process_grid(plan.cuts)) : "",
                      100 * (plan.imbalance - 1));
  return text + fmt::format("memory   {}, at most {} a rank\n", format_bytes(memory.total),
                            format_bytes(memory.per_rank));
}

std::string plan_json(const Problem& problem, const StepLimit& limit, const Plan& plan,
                      const MemoryNeed& memory) {
  Json json = layout(problem, plan);
  json.update({{"imbalance", plan.imbalance},
               {"work", plan.work},
               {"messages", plan.messages},
               {"message_bytes", plan.message_bytes},
               {"steps", problem.last_step},
               {"dt", problem.grid.dt()},
               {"courant", problem.grid.courant},
               {"courant_limit", limit.courant},
               {"limit_reason", limit.reason},
               {"bytes", memory.total},
               {"bytes_per_rank", memory.per_rank}});
  return json_document("fizeau-plan", 1, json);
}

std::string timings_json(MPI_Comm comm, const Problem& problem, const Plan& plan, const Timings& timings,
                         const StepsTaken& taken) {
  const double seconds = reduced(comm, taken.seconds, MPI_MAX);
  const double updates = static_cast<double>(product(problem.grid.cells)) * static_cast<double>(taken.steps);
  Json json = layout(problem, plan);
  json["nodes"] = std::lround(reduced(comm, 1.0 / ranks_on_node(comm), MPI_SUM));
  json["first_step"] = taken.first_step;
  json["steps"] = taken.steps;
  json["moves"] = taken.moves;
  json["stepping_seconds"] = seconds;
  json["total_seconds"] = reduced(comm, wall_time(), MPI_MAX);
  json["cell_updates_per_second"] = seconds > 0 ? updates / seconds : 0;
  for (std::size_t phase = 0; phase < phase_names.size(); ++phase) {
    json["phases"][phase_names[phase]] = spread(comm, timings.seconds(static_cast<Phase>(phase)));
  }
  json["messages"] = spread(comm, static_cast<double>(timings.messages));
  json["bytes"] = spread(comm, static_cast<double>(timings.bytes));
  json["peak_memory_bytes"] = spread(comm, peak_memory());
  return json_document("fizeau-timings", 1, json);
}

}  // namespace fizeau
