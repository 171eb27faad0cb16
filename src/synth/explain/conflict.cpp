#include "synth/explain/conflict.h"

#include <fmt/core.h>

#include "frontend/spec/print.h"
#include "support/limits.h"
#include "support/text.h"
#include "synth/explain/formulas.h"

namespace stator::explain {

namespace {

Core unrealizable_core(const spec::Spec& spec, const Requirements& guarantees, Inquiry& inquiry) {
  const Stage stage("looking for the conflict");
  return minimal_core(guarantees, [&](const Requirements& rest) {
    if (!inquiry.has_time()) return Answer::unknown;
    return opposite(inquiry.realizable(restricted(spec, rest)));
  });
}

// White space becomes one space, and what is too long for a line is cut between two words.
std::string as_one_line(std::string_view text) {
  constexpr std::size_t longest = 160;
  std::string line;
  for (const char c : trimmed(text)) {
    const bool is_space = c == ' ' || c == '\n' || c == '\t';
    if (is_space && line.size() > longest) return line + " ...";
    if (!is_space || line.back() != ' ') line += is_space ? ' ' : c;
  }
  return line;
}

// As its author wrote it, unless it was assembled from several statements or holds a comment.
std::string wording(const spec::Requirement& guarantee, const spec::Spec& spec) {
  const std::string_view written = guarantee.place.text();
  const bool is_plain = spec.format == spec::Format::ltlt && written.find('#') == written.npos &&
                        written.find("//") == written.npos;
  return as_one_line(is_plain ? std::string(written) : spec::to_text(*guarantee.formula, spec));
}

// Empty if the whole of the guarantee takes part.
std::vector<std::string> part_texts(const Conflict& conflict, const spec::Requirement& guarantee,
                                    const spec::Spec& spec) {
  std::vector<std::string> texts;
  for (const spec::Requirement& part : conflict.parts) {
    if (part.label != guarantee.label) continue;
    if (part.formula == guarantee.formula) return {};
    texts.push_back(as_one_line(spec::to_text(*part.formula, spec)));
  }
  if (texts.size() == conjuncts(guarantee.formula).size()) texts.clear();
  return texts;
}

}  // namespace

spec::Spec restricted(const spec::Spec& spec, const Requirements& guarantees) {
  spec::Spec rest = spec;
  rest.guarantees = guarantees;
  rest.objectives.clear();
  rest.constraints.clear();
  return rest;
}

Conflict find_conflict(const spec::Spec& spec, Inquiry& inquiry) {
  const Core core = unrealizable_core(spec, spec.guarantees, inquiry);
  return {core, core.members};
}

void narrow(Conflict& conflict, const spec::Spec& spec, Inquiry& inquiry) {
  Requirements parts;
  for (const spec::Requirement& guarantee : conflict.guarantees.members) {
    for (const spec::ExprPtr& part : conjuncts(guarantee.formula)) {
      parts.push_back({guarantee.label, guarantee.is_labelled, part, guarantee.place});
    }
  }
  if (parts.size() == conflict.parts.size()) return;
  conflict.parts = unrealizable_core(spec, parts, inquiry).members;
}

std::string to_text(const Conflict& conflict, const spec::Spec& spec) {
  const Requirements& members = conflict.guarantees.members;
  std::string text = members.size() == 1 ? "No controller can meet this guarantee"
                                         : "No controller can meet these guarantees together";
  text += conflict.guarantees.is_minimal ? ":\n" : " (fewer may suffice):\n";
  std::size_t width = 0;
  for (const spec::Requirement& guarantee : members)
    width = std::max(width, guarantee.label.size());
  for (const spec::Requirement& guarantee : members) {
    text += fmt::format("  {:{}}  line {}: {}\n", guarantee.label, width, guarantee.place.line(),
                        wording(guarantee, spec));
    for (const std::string& part : part_texts(conflict, guarantee, spec)) {
      text += fmt::format("  {:{}}    in its part {}\n", "", width, part);
    }
  }
  return text;
}

Json to_json(const Conflict& conflict, const spec::Spec& spec) {
  std::vector<std::string> labels;
  std::vector<Json> details;
  for (const spec::Requirement& guarantee : conflict.guarantees.members) {
    labels.push_back(guarantee.label);
    details.emplace_back()
        .set("label", guarantee.label)
        .set("line", guarantee.place.line())
        .set("formula", wording(guarantee, spec))
        .set("parts", part_texts(conflict, guarantee, spec));
  }
  return Json()
      .set("conflict", labels)
      .set("conflict_is_minimal", conflict.guarantees.is_minimal)
      .set("conflict_details", details);
}

}  // namespace stator::explain
