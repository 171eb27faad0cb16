// The specification's requirements, quoted in comments.
#pragma once

#include <map>
#include <set>
#include <string>

#include "frontend/spec/spec.h"

namespace stator::emit {

// All of them, and the objectives, for the head of a file.
std::string requirement_list(const spec::Spec& spec);

// Writes the comments of one module.
class Quotes {
 public:
  explicit Quotes(const spec::Spec& spec);

  // As comment lines. A list of labels becomes their guarantees, if the module has not shown them.
  std::string lines(const std::string& comment);

 private:
  const spec::Spec& spec_;
  std::map<std::string, const spec::Requirement*> guarantees_;
  std::set<std::string> shown_;
};

}  // namespace stator::emit
