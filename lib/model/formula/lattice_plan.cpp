#include "model/formula/lattice_plan.hpp"

#include <bit>
#include <map>

namespace fizeau {
namespace {

using Place = LatticePlan::Place;

class Planner {
 public:
  Planner(const Formula& formula, int first_axis) : formula_(formula), first_axis_(first_axis) {}

  LatticePlan plan(int result) {
    for (const Instruction& instruction :
         instructions_for(formula_, {result}, [&](int term) { return is_stored(term); })) {
      add_stage(instruction);
    }
    const unsigned all = space_variables >> first_axis_;
    if (is_stored(result) || directions(result) != all) {
      const Place place = over_lattice(result);
      plan_.stages.push_back({{}, 0, false, {}, {place, place, place}});
    }
    plan_.stages.back().target = {LatticePlan::output, 0, all};
    return plan_;
  }

 private:
  unsigned directions(int term) const { return (formula_[term].uses & space_variables) >> first_axis_; }
  bool is_line(int term) const { return std::has_single_bit(directions(term)); }
  bool is_stored(int term) const { return directions(term) == 0 || std::has_single_bit(formula_[term].uses); }
  Place new_scratch(unsigned layout) { return {LatticePlan::scratch, plan_.scratch_count++, layout}; }

  Place place_of(int term) {
    if (places_.contains(term)) return places_[term];
    if (!is_stored(term)) return places_[term] = new_scratch(is_line(term) ? 1 : directions(term));
    const int store = is_line(term) ? std::countr_zero(directions(term)) : LatticePlan::time_terms;
    plan_.stored[store].push_back(term);
    return places_[term] = {store, static_cast<int>(plan_.stored[store].size()) - 1, is_line(term) ? 1U : 0};
  }

  // The place of a term in the layout of its own directions.
  Place over_lattice(int term) {
    const Place place = place_of(term);
    if (place.layout == directions(term)) return place;
    if (!spread_.contains(term)) {
      spread_[term] = new_scratch(directions(term));
      plan_.stages.push_back(
          {{}, std::countr_zero(directions(term)), true, spread_[term], {place, place, place}});
    }
    return spread_[term];
  }

  void add_stage(const Instruction& instruction) {
    const int term = instruction.target;
    LatticePlan::Stage stage{
        instruction, is_line(term) ? std::countr_zero(directions(term)) : 0, false, place_of(term), {}};
    for (int i = 0; i < 3; ++i) {
      const int operand = instruction.operands[i];
      stage.operands[i] = is_line(term) ? place_of(operand) : over_lattice(operand);
    }
    plan_.stages.push_back(stage);
  }

  const Formula& formula_;
  int first_axis_;
  LatticePlan plan_;
  std::map<int, Place> places_;
  std::map<int, Place> spread_;
};

}  // namespace

LatticePlan plan_lattice(const Formula& formula, int result, int first_axis) {
  return Planner(formula, first_axis).plan(result);
}

}  // namespace fizeau
