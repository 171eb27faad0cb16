// The members of enumerations, as the localparams that stand for their numbers.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "backend/emit/names.h"
#include "backend/emit/signals.h"
#include "frontend/spec/spec.h"

namespace stator::emit {

class Members {
 public:
  Members(const circuit::Circuit& circuit, const spec::Spec& spec, Namer& namer);

  // The name of `value` in the enumeration that the node `word` carries, if it carries one. It
  // notes that the module `reader` needs it.
  std::optional<std::string> name(circuit::NodeId word, const Integer& value, circuit::Part reader);

  std::string declarations(circuit::Part reader) const;

 private:
  using Member = std::tuple<int, std::size_t, std::string>;  // its width, index and name

  const std::vector<circuit::Node>& nodes_;
  Namer& namer_;
  std::vector<const std::vector<std::string>*> carried_;  // by each node, or null
  std::map<Member, std::string> names_;
  std::array<std::map<Member, std::string>, part_count> used_;
};

}  // namespace stator::emit
