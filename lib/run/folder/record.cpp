#include "run/folder/record.hpp"

#include <fmt/core.h>

#include "base/error.hpp"
#include "run/report/json.hpp"

namespace fizeau {
namespace {

constexpr const char* format = "fizeau-run";
constexpr int format_version = 1;

}  // namespace

NLOHMANN_JSON_SERIALIZE_ENUM(RunState, {{RunState::running, "running"},
                                        {RunState::stopped, "stopped"},
                                        {RunState::finished, "finished"},
                                        {RunState::failed, "failed"}})

std::string to_json(const RunRecord& record) {
  const PeakHistory& peaks = record.peaks;
  return json_document(
      format, format_version,
      {{"state", record.state},
       {"step", record.step},
       {"last_step", record.last_step},
       {"decayed_at", peaks.decayed_at ? Json(*peaks.decayed_at) : Json()},
       {"courant", record.courant},
       {"peaks", {{"initial", peaks.initial}, {"highest", peaks.highest}, {"latest", peaks.latest}}},
       {"monitors", record.monitors},
       {"files", record.files},
       {"physics", record.physics}});
}

std::optional<RunRecord> parse_record(const std::string& text, const std::string& origin) {
  try {
    const Json json = Json::parse(text);
    if (json.at("format") != format) return std::nullopt;
    if (json.at("format_version").get<int>() > format_version) {
      throw InputError(fmt::format("{} was written by Fizeau {}, in a format that this version cannot read",
                                   origin, json.at("version").get<std::string>()));
    }
    RunRecord record;
    json.at("state").get_to(record.state);
    json.at("step").get_to(record.step);
    json.at("last_step").get_to(record.last_step);
    if (!json.at("decayed_at").is_null()) record.peaks.decayed_at = json.at("decayed_at").get<Step>();
    json.at("courant").get_to(record.courant);
    json.at("peaks").at("initial").get_to(record.peaks.initial);
    json.at("peaks").at("highest").get_to(record.peaks.highest);
    json.at("peaks").at("latest").get_to(record.peaks.latest);
    json.at("monitors").get_to(record.monitors);
    json.at("files").get_to(record.files);
    json.at("physics").get_to(record.physics);
    // These names are removed by --overwrite, so none may lead out of the folder.
    const auto is_path = [](const std::string& name) {
      return name.find_first_not_of('.') == std::string::npos || name.find('/') != std::string::npos;
    };
    std::erase_if(record.monitors, is_path);
    std::erase_if(record.files, is_path);
    return record;
  } catch (const Json::exception&) {
    return std::nullopt;
  }
}

}  // namespace fizeau
