// The adaptor: starts Catalyst and runs the scripts, one at a time so that each answers for its failures.
#include "catalyst/viewer.hpp"

#include <vtkCPDataDescription.h>
#include <vtkCPInputDataDescription.h>
#include <vtkCPProcessor.h>
#include <vtkCPPythonScriptV2Pipeline.h>
#include <vtkLogger.h>
#include <vtkMPI.h>
#include <vtkPythonInterpreter.h>

#include <fstream>
#include <optional>
#include <sstream>
#include <utility>

#include "catalyst/display.hpp"
#include "catalyst/image.hpp"
#include "catalyst/live.hpp"

namespace fizeau::catalyst {
namespace {

constexpr const char* channel = "input";

// What guard.py reports of the script that is running. Python calls in with no context, hence the global.
struct Verdict {
  Agree agree;
  std::string failure;
  std::exception_ptr disagreement;  // cannot be thrown through Python
} verdict;

struct Script {
  std::string path;
  vtkSmartPointer<vtkCPPythonPipeline> pipeline;
};

class ParaView : public Viewer {
 public:
  ~ParaView() override {
    live_.reset();
    scripts_.clear();
    if (processor_) processor_->Finalize();
  }

  std::string open(MPI_Comm comm, const std::filesystem::path& guard, Agree agree) override {
    verdict.agree = std::move(agree);
    if (auto missing = verdict.agree(provide_display()); !missing.empty()) return missing;

    vtkLogger::EnableUnsafeSignalHandler = false;
    comm_ = comm;
    vtkMPICommunicatorOpaqueComm opaque(&comm_);
    processor_ = vtkSmartPointer<vtkCPProcessor>::New();
    processor_->Initialize(opaque);
    const vtkNew<vtkCPPythonScriptV2Pipeline> starts_python;

    std::ostringstream code;
    code << std::ifstream(guard).rdbuf();
    const bool guarded = vtkPythonInterpreter::RunSimpleString(code.str().c_str()) == 0;
    return verdict.agree(guarded ? ""
                                 : "ParaView's Python modules did not load. Install them (Debian: "
                                   "python3-paraview, python3-numpy), and check PYTHONHOME and PYTHONPATH");
  }

  void start(const std::vector<std::string>& scripts, const std::filesystem::path& folder,
             const std::string& live) override {
    folder_ = folder;
    for (const auto& path : scripts) scripts_.push_back({path, nullptr});
    if (!live.empty()) live_.emplace(live);
  }

  std::vector<std::string> show(const Block& block) override {
    const auto image = make_image(block);
    auto whole_extent = extent(block.all_cells, block.dimensions);
    const std::string when = "at step " + std::to_string(block.step);

    auto warnings = for_each_script(when, [&](Script& script) {
      constexpr int script_version = 2;  // unless its first lines say otherwise
      if (!script.pipeline) {
        script.pipeline =
            vtkCPPythonPipeline::CreateAndInitializePipeline(script.path.c_str(), script_version);
      }
      if (!script.pipeline) return false;
      vtkNew<vtkCPDataDescription> description;
      description->AddInput(channel);
      description->SetTimeData(block.time, block.step);
      description->GetInputDescriptionByName(channel)->SetGrid(image);
      description->GetInputDescriptionByName(channel)->SetWholeExtent(whole_extent.data());
      processor_->AddPipeline(script.pipeline);
      const bool fine = processor_->CoProcess(description) != 0;
      processor_->RemoveAllPipelines();
      return fine;
    });

    const bool attached = live_ && live_->serve(image, whole_extent.data(), block.step, block.time);
    if (std::exchange(attached_, attached) && !attached) {
      warnings.push_back("the Catalyst Live client left " + when +
                         ". The run goes on, and one may attach again");
    }
    return warnings;
  }

  std::vector<std::string> finish() override {
    return for_each_script("at the end", [](Script& script) {
      if (script.pipeline) script.pipeline->Finalize();
      return true;
    });
  }

 private:
  template <class Action>
  std::vector<std::string> for_each_script(const std::string& when, Action action) {
    std::vector<std::string> warnings;
    std::error_code lost;
    const auto home = std::filesystem::current_path(lost);
    std::erase_if(scripts_, [&](Script& script) {
      std::filesystem::create_directories(folder_, lost);
      std::filesystem::current_path(folder_, lost);
      verdict.failure = verdict.agree(lost ? "cannot enter " + folder_.string() + ": " + lost.message() : "");
      const bool fine = verdict.failure.empty() && action(script);
      std::filesystem::current_path(home, lost);
      if (verdict.disagreement) std::rethrow_exception(verdict.disagreement);
      if (verdict.failure.empty()) verdict.failure = verdict.agree(fine ? "" : "ParaView could not run it");
      if (verdict.failure.empty()) return false;
      warnings.push_back("the Catalyst script " + script.path + " failed " + when +
                         ", and the run goes on without it: " + verdict.failure);
      return true;
    });
    return warnings;
  }

  MPI_Comm comm_ = MPI_COMM_NULL;
  vtkSmartPointer<vtkCPProcessor> processor_;
  std::filesystem::path folder_;
  std::vector<Script> scripts_;
  std::optional<Live> live_;
  bool attached_ = false;
};

}  // namespace
}  // namespace fizeau::catalyst

fizeau::catalyst::Viewer* fizeau_make_viewer(const char* version) {
  return std::string_view(version) == FIZEAU_VERSION ? new fizeau::catalyst::ParaView : nullptr;
}

// guard.py calls this on every rank after each of a script's callbacks.
extern "C" bool fizeau_script_failed(const char* failure) {
  auto& verdict = fizeau::catalyst::verdict;
  try {
    if (verdict.failure.empty()) verdict.failure = verdict.agree(failure);
  } catch (...) {
    verdict.disagreement = std::current_exception();
    verdict.failure = failure;
  }
  return !verdict.failure.empty();
}
