#include "backend/delivery/template.h"

#include <kainjow/mustache.hpp>

#include "support/diagnostic.h"
#include "support/resource.h"

namespace stator::delivery {

std::string fill(const std::string& name, const std::map<std::string, Filling>& fillings) {
  namespace mustache = kainjow::mustache;
  mustache::mustache form(std::string(resources().at("hdl_templates/" + name + ".mustache")));
  ensure(form.is_valid(), "a template is well formed");
  form.set_custom_escape([](const std::string& text) { return text; });
  mustache::data data;
  for (const auto& [key, filling] : fillings) {
    std::visit([&, &tag = key](const auto& value) { data.set(tag, value); }, filling.value);
  }
  return form.render(data);
}

}  // namespace stator::delivery
