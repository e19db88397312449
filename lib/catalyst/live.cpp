#include "catalyst/live.hpp"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <vtkExtractsDeliveryHelper.h>
#include <vtkLogger.h>
#include <vtkMultiProcessController.h>
#include <vtkPVTrivialProducer.h>
#include <vtkSMParaViewPipelineController.h>
#include <vtkSMProxyManager.h>
#include <vtkSMSessionProxyManager.h>

#include <filesystem>
#include <future>

namespace fizeau::catalyst {
namespace {

using namespace std::chrono_literals;

constexpr auto longest_silence = 30s;
constexpr auto longest_pause = 10min;
constexpr int retry_factor = 20;  // failed attempts to connect take at most 1 part in this of the run

// Shuts down this process's connections to `port` that have carried nothing for `patience`.
void hang_up_if_silent(int port, std::chrono::milliseconds patience) {
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator("/proc/self/fd", ignored)) {
    const int file = std::stoi(entry.path().filename());
    sockaddr_in peer{};
    tcp_info traffic{};
    socklen_t peer_size = sizeof peer;
    socklen_t traffic_size = sizeof traffic;
    if (getpeername(file, reinterpret_cast<sockaddr*>(&peer), &peer_size) == 0 &&
        peer.sin_family == AF_INET && ntohs(peer.sin_port) == port &&
        getsockopt(file, IPPROTO_TCP, TCP_INFO, &traffic, &traffic_size) == 0 &&
        std::min(traffic.tcpi_last_data_recv, traffic.tcpi_last_data_sent) >= patience.count()) {
      shutdown(file, SHUT_RDWR);
    }
  }
}

// ParaView waits for ever on a client that hangs, or whose laptop sleeps at the far end of a tunnel.
// Hanging up from a second thread turns that into a client that has left.
template <class Exchange>
bool with_patience(int port, std::chrono::milliseconds patience, Exchange exchange) {
  std::future<void> watch;  // joined after `done` is broken, should the exchange throw
  std::promise<void> done;
  watch = std::async(std::launch::async, [=, over = done.get_future()] {
    for (auto wait = patience; over.wait_for(wait) == std::future_status::timeout; wait = 1s) {
      hang_up_if_silent(port, patience);
    }
  });
  const bool result = exchange();
  done.set_value();
  return result;
}

vtkSMSessionProxyManager* proxies() {
  return vtkSMProxyManager::GetProxyManager()->GetActiveSessionProxyManager();
}

}  // namespace

Live::Link* Live::Link::New() {
  auto* link = new Link;
  link->InitializeObjectBase();
  return link;
}

bool Live::Link::attached() const {
  return ExtractsDeliveryHelper != nullptr;
}

Live::Live(const std::string& address) {
  const auto colon = address.rfind(':');
  link_->SetHostname(address.substr(0, colon).c_str());
  link_->SetInsituPort(std::stoi(address.substr(colon + 1)));

  source_.TakeReference(vtkSMSourceProxy::SafeDownCast(proxies()->NewProxy("sources", "PVTrivialProducer2")));
  vtkNew<vtkSMParaViewPipelineController> controller;
  controller->InitializeProxy(source_);
  source_->UpdateVTKObjects();
  controller->RegisterPipelineProxy(source_, "fizeau");
}

bool Live::serve(vtkImageData* image, int* whole_extent, Step step, double time) {
  using Clock = std::chrono::steady_clock;
  int due = link_->attached() || Clock::now() >= next_try_;
  vtkMultiProcessController::GetGlobalController()->Broadcast(&due, 1, 0);
  if (due == 0) return false;

  auto* producer = vtkPVTrivialProducer::SafeDownCast(source_->GetClientSideObject());
  producer->SetOutput(image, time);
  producer->SetWholeExtent(whole_extent);
  source_->MarkModified(source_);
  source_->UpdatePipeline(time);

  const int port = link_->GetInsituPort();
  const auto exchange = [&] {
    const auto begun = Clock::now();
    if (!link_->Initialize(proxies())) {
      next_try_ = begun + retry_factor * (Clock::now() - begun);
      return false;
    }
    link_->InsituUpdate(time, step);
    link_->InsituPostProcess(time, step);
    return link_->attached();
  };
  const auto wait_for_user = [&] { return link_->WaitForLiveChange() == 0; };

  // A lost client would otherwise fill the log with VTK's socket errors. They must still be raised,
  // since that is how the link notices.
  const auto verbosity = vtkLogger::GetCurrentVerbosityCutoff();
  vtkLogger::SetStderrVerbosity(vtkLogger::VERBOSITY_OFF);
  bool attached = with_patience(port, longest_silence, exchange);
  while (attached && link_->GetSimulationPaused() != 0) {
    attached =
        with_patience(port, longest_pause, wait_for_user) && with_patience(port, longest_silence, exchange);
  }
  vtkLogger::SetStderrVerbosity(verbosity);
  return attached;
}

}  // namespace fizeau::catalyst
