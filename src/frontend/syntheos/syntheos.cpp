// Syntheos's YAML: a `property` and its `variables`. As in that tool, other keys are ignored, and
// the last of a repeated key or variable holds.
#include <yaml-cpp/yaml.h>

#include <map>

#include "frontend/spec/builder.h"
#include "frontend/spec/formats.h"
#include "frontend/syntheos/syntheos_property.h"
#include "support/text.h"

namespace stator::spec {

namespace {

class SyntheosReader {
 public:
  explicit SyntheosReader(Spec& spec) : spec_(spec), text_(spec.source->text) {}

  void read() {
    const YAML::Node root = load();
    const std::optional<YAML::Node> property = entry(root, "property");
    if (!property || !property->IsScalar()) {
      throw fault(property ? place_of(*property) : Place{spec_.source},
                  "expected the key 'property', with a formula",
                  "a .yaml file is read in the format of Syntheos; put the formula in quotes");
    }
    if (const auto name = entry(root, "name");
        name && name->IsScalar() && !name->Scalar().empty()) {
      spec_.name = repair_utf8(name->Scalar());
    }
    if (const auto variables = entry(root, "variables"); variables && !variables->IsNull()) {
      if (!variables->IsSequence()) throw fault(place_of(*variables), "'variables' must be a list");
      for (const YAML::Node& variable : *variables) declare(variable);
    }
    check_overrides(spec_, {}, "constant");
    ExprPtr rest = parse_syntheos_property(passage_of(*property), spec_);
    for (; rest->op == Op::implies; rest = rest->args[1]) {
      add_conjuncts(spec_.assumptions, rest->args[0]);
    }
    add_conjuncts(spec_.guarantees, rest);
  }

 private:
  // To YAML a non-breaking space is no indentation, and a typographic quote no quote.
  YAML::Node load() {
    std::string plain;
    for (std::size_t at = 0; at < text_.size();) {
      const Character next = first_character(std::string_view(text_).substr(at));
      const std::size_t size = std::max<std::size_t>(next.size, 1);
      plain += size == 1 ? text_.substr(at, 1) : plain_text(text_.substr(at, size));
      origins_.resize(plain.size(), at);
      at += size;
    }
    origins_.push_back(text_.size());
    plain_ = std::move(plain);
    try {
      return YAML::Load(plain_);
    } catch (const YAML::Exception& error) {
      throw fault(place_at(error.mark), "this is not valid YAML: " + repair_utf8(error.msg),
                  remedy_for_yaml());
    }
  }

  std::string remedy_for_yaml() const {
    if (trimmed(plain_).starts_with("```")) return "remove the Markdown fence around the text";
    return plain_.find("\n\t") != std::string::npos ? "YAML is indented with spaces, not tabs" : "";
  }

  std::size_t position(const YAML::Mark& mark) const {
    return std::min<std::size_t>(std::max(mark.pos, 0), plain_.size());
  }
  Place place_at(const YAML::Mark& mark) const {
    return {spec_.source, origins_[position(mark)], 1};
  }
  Place place_of(const YAML::Node& node) const { return place_at(node.Mark()); }

  static std::optional<YAML::Node> entry(const YAML::Node& map, const std::string& key) {
    std::optional<YAML::Node> last;
    if (!map.IsMap()) return last;
    for (const auto& pair : map) {
      if (pair.first.IsScalar() && pair.first.Scalar() == key) last.emplace(pair.second);
    }
    return last;
  }

  // YAML has folded the scalar's white space. Each other character is found again in the file.
  Passage passage_of(const YAML::Node& scalar) const {
    Passage passage{spec_.source, repair_utf8(scalar.Scalar())};
    std::size_t at = position(scalar.Mark());
    if (plain_[at] == '|' || plain_[at] == '>') at = std::min(plain_.find('\n', at), plain_.size());
    for (const char c : passage.text) {
      const bool is_space = c == ' ' || c == '\n' || c == '\t';
      if (!is_space) at = std::min(plain_.find(c, at), plain_.size());
      passage.offsets.push_back(origins_[at]);
      if (!is_space && at < plain_.size()) ++at;
    }
    passage.offsets.push_back(origins_[at]);
    return passage;
  }

  YAML::Node field(const YAML::Node& variable, const std::string& key) const {
    const std::optional<YAML::Node> value = entry(variable, key);
    if (value && value->IsScalar()) return *value;
    throw fault(place_of(variable), "this variable has no '" + key + "'",
                "each has a name, a type (Int or Real) and an owner (system or environment)");
  }

  void declare(const YAML::Node& node) {
    const YAML::Node name = field(node, "name"), type = field(node, "type");
    const std::string owner = field(node, "owner").Scalar();
    Variable variable{repair_utf8(name.Scalar()), owner == "system" ? Role::output : Role::input};
    variable.place = place_of(name);
    const std::string_view letters =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_0123456789";
    if (variable.name.find_first_not_of(letters) != std::string::npos ||
        letters.find(variable.name[0]) >= letters.find('0')) {
      throw fault(variable.place, quoted_text(variable.name) + " cannot name a variable",
                  "use letters, digits and '_'");
    }
    variable.place.length = std::min(variable.name.size(), text_.size() - variable.place.offset);
    if (type.Scalar() != "Int" && type.Scalar() != "Real") {
      throw fault(place_of(type), quoted_text(repair_utf8(type.Scalar())) + " is not a type",
                  "write Int or Real");
    }
    variable.type = {.kind = type.Scalar() == "Int" ? Kind::integer : Kind::real,
                     .text = lower_case(type.Scalar())};
    if (owner != "system" && !did_you_mean(owner, {"system"}).empty()) {
      warn("the environment owns " + quoted_text(variable.name), place_of(field(node, "owner")),
           "only the exact word 'system' makes an output");
    }
    const auto [entry, is_new] = indices_.emplace(variable.name, spec_.variables.size());
    if (is_new) {
      Builder::declare(spec_, std::move(variable));
      return;
    }
    Variable& earlier = spec_.variables[entry->second];
    earlier.type = variable.type;
    if (variable.role == Role::output) earlier.role = Role::output;
  }

  static void add_conjuncts(std::vector<Requirement>& requirements, const ExprPtr& formula) {
    if (formula->op != Op::and_) {
      requirements.push_back({.formula = formula, .place = formula->place});
      return;
    }
    for (const ExprPtr& part : formula->args) add_conjuncts(requirements, part);
  }

  Spec& spec_;
  const std::string& text_;
  std::string plain_;                 // the text in plain spelling, which YAML is given
  std::vector<std::size_t> origins_;  // in the text, of each of its bytes and of its end
  std::map<std::string, std::size_t> indices_;
};

}  // namespace

void read_syntheos(Spec& spec) { SyntheosReader(spec).read(); }

}  // namespace stator::spec
