#include "verify/monitor/word_plan.h"

#include <algorithm>

namespace stator::monitor {

namespace {

// A word that holds value * scale, which lies in lo..hi.
struct Scaled {
  int word = -1;
  Integer scale = 1, lo = 0, hi = 1;
};
using MaybeScaled = std::optional<Scaled>;

bool fits_word(const Scaled& form) {
  const Integer limit = power_of_two(63);
  return form.lo > -limit && form.hi < limit && form.scale < limit;
}

// The scale and range of a result, given operands whose scales agree where they must.
Scaled result_form(Code code, const Scaled& a, const Scaled& b) {
  switch (code) {
    case Code::add: return {-1, a.scale, a.lo + b.lo, a.hi + b.hi};
    case Code::subtract: return {-1, a.scale, a.lo - b.hi, a.hi - b.lo};
    case Code::multiply: {
      const auto [lo, hi] =
          std::minmax<Integer>({a.lo * b.lo, a.lo * b.hi, a.hi * b.lo, a.hi * b.hi});
      return {-1, a.scale * b.scale, lo, hi};
    }
    case Code::floor_div: return {-1, 1, floor_div(a.lo, b.lo), floor_div(a.hi, b.lo)};
    case Code::modulo: return {-1, a.scale, 0, b.lo - 1};
    case Code::abs: return {-1, a.scale, 0, std::max<Integer>(-a.lo, a.hi)};
    case Code::min:
    case Code::max:
    case Code::select: return {-1, a.scale, std::min(a.lo, b.lo), std::max(a.hi, b.hi)};
    default: return {};
  }
}

class WordPlanner {
 public:
  WordPlanner(const Program& program, const trace::Layout* layout) {
    plan_.instructions = program.instructions();
    if (layout != nullptr) plan_.ports = layout->ports();
    plan_.initial.resize(plan_.instructions.size());
  }

  WordPlan plan() && {
    for (const Instruction& instruction : plan_.instructions) {
      const int slot = forms_.size();
      MaybeScaled form = place(slot, instruction);
      if (!form && instruction.is_truth) form = Scaled();
      if (form) form->word = slot;
      plan_.scales.push_back(form ? std::optional(form->scale) : std::nullopt);
      forms_.push_back(std::move(form));
    }
    std::reverse(plan_.word_memory.begin(), plan_.word_memory.end());
    std::reverse(plan_.exact_memory.begin(), plan_.exact_memory.end());
    plan_.is_all_words = plan_.exact_loads.empty() && plan_.exact_memory.empty() &&
                         std::ranges::none_of(plan_.operations, &WordPlan::Operation::is_exact);
    return std::move(plan_);
  }

 private:
  MaybeScaled place(int slot, const Instruction& instruction) {
    switch (instruction.code) {
      case Code::constant: return place_constant(slot, instruction.value);
      case Code::variable: return place_variable(slot, instruction.a);
      case Code::memory: return place_memory(slot, instruction);
      default: break;
    }
    MaybeScaled form = place_operation(slot, instruction);
    if (!form) plan_.operations.push_back({instruction.code, true, slot, 0, 0, 0});
    return form;
  }

  MaybeScaled place_constant(int slot, const Rational& value) {
    const Scaled form{slot, value.get_den(), value.get_num(), value.get_num()};
    if (!fits_word(form)) return std::nullopt;
    plan_.initial[slot] = form.lo.get_si();
    return form;
  }

  MaybeScaled place_variable(int slot, int variable) {
    if (!plan_.ports.empty()) {
      const trace::Port& port = plan_.ports[variable];
      const Scaled form{slot, port.scale, port.lowest(), port.highest()};
      if (fits_word(form)) {
        plan_.loads.push_back({slot, static_cast<int>(port.offset)});
        return form;
      }
    }
    plan_.exact_loads.push_back(slot);
    return std::nullopt;
  }

  MaybeScaled place_memory(int slot, const Instruction& instruction) {
    MaybeScaled form = instruction.is_truth ? Scaled{instruction.a} : forms_[instruction.a];
    if (form) form = rescaled(*form, lcm(form->scale, instruction.value.get_den()));
    if (form) {
      const Integer first(instruction.value * form->scale);
      form->lo = std::min(form->lo, first);
      form->hi = std::max(form->hi, first);
      if (fits_word(*form)) {
        plan_.initial[slot] = first.get_si();
        plan_.word_memory.push_back({slot, form->word});
        plan_.operations.push_back({Code::memory, false, slot, form->word, instruction.a, 0});
        return form;
      }
    }
    plan_.exact_memory.push_back({slot, instruction.a});
    return std::nullopt;
  }

  MaybeScaled place_operation(int slot, const Instruction& instruction) {
    MaybeScaled a = forms_[instruction.a];
    MaybeScaled b = instruction.b < 0 ? a : forms_[instruction.b];
    if (a && b && instruction.code != Code::multiply) {
      const Integer scale = lcm(a->scale, b->scale);
      a = rescaled(*a, scale);
      b = rescaled(*b, scale);
    }
    if (!a || !b) return std::nullopt;
    const Scaled form = result_form(instruction.code, *a, *b);
    if (!fits_word(form)) return std::nullopt;
    plan_.operations.push_back(
        {instruction.code, false, slot, a->word, b->word, std::max(instruction.c, 0)});
    return form;
  }

  MaybeScaled rescaled(const Scaled& form, const Integer& scale) {
    if (scale == form.scale) return form;
    const Integer factor = scale / form.scale;
    Scaled result{-1, scale, form.lo * factor, form.hi * factor};
    if (!fits_word(result)) return std::nullopt;
    result.word = new_word(result.lo);
    if (result.lo != result.hi) {
      plan_.operations.push_back(
          {Code::multiply, false, result.word, form.word, new_word(factor), 0});
    }
    return result;
  }

  int new_word(const Integer& value) {
    plan_.initial.push_back(value.get_si());
    return plan_.initial.size() - 1;
  }

  WordPlan plan_;
  std::vector<MaybeScaled> forms_;
};

}  // namespace

WordPlan plan_words(const Program& program, const trace::Layout* layout) {
  return WordPlanner(program, layout).plan();
}

}  // namespace stator::monitor
