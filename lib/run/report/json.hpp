// What Fizeau's JSON files have in common. Heavy: for source files only.
#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace fizeau {

using Json = nlohmann::ordered_json;

inline std::string json_document(const char* format, int format_version, const Json& body) {
  Json document{{"format", format}, {"format_version", format_version}, {"version", FIZEAU_VERSION}};
  document.update(body);
  return document.dump(1, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace fizeau
