#include "run/sim/xml.h"

namespace stator::sim {

std::string xml_text(std::string_view text) {
  std::string result;
  for (const char c : text) {
    switch (c) {
      case '&': result += "&amp;"; break;
      case '<': result += "&lt;"; break;
      case '>': result += "&gt;"; break;
      case '"': result += "&quot;"; break;
      default: result += c >= 0 && c < ' ' && c != '\n' ? ' ' : c;
    }
  }
  return result;
}

}  // namespace stator::sim
