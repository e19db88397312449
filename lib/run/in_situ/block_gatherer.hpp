// A rank's fields and materials at the centres of its cells, which ParaView joins without a seam.
#pragma once

#include <array>
#include <vector>

#include "catalyst/viewer.hpp"
#include "model/problem.hpp"
#include "solver/observer.hpp"

namespace fizeau {

class BlockGatherer {
 public:
  BlockGatherer(const Problem& problem, const IndexBox& owned);

  const Request& request() const { return request_; }
  void store(const FieldRow& row);
  // From the rows stored last, which are those of `step`.
  catalyst::Block block(Step step) const;

 private:
  catalyst::Array centred(Kind kind) const;

  const Problem* problem_;
  IndexBox cells_;
  Request request_;  // the corners of those cells
  std::array<std::vector<float>, 6> samples_;
};

}  // namespace fizeau
