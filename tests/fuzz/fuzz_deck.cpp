// Any bytes, read as a table and as a deck, must give a result or a refusal: no crash, no other exception,
// no hang. A deck that is accepted must read back from its resolved form.
#include <cstdint>
#include <stdexcept>

#include "base/error.hpp"
#include "deck/csv.hpp"
#include "deck/deck.hpp"
#include "deck/report.hpp"

namespace {

void as_table(const std::string& bytes) {
  try {
    const auto columns = fizeau::deck::read_csv(bytes);
    fizeau::Table(columns.at(0).values, columns.at(1).values)(0.5);
  } catch (const fizeau::deck::BadValue&) {  // a refusal is a right answer
  }
}

void as_deck(const std::string& bytes) {
  fizeau::Deck deck;
  try {
    deck = fizeau::parse_deck(bytes, "fuzz.ini");
  } catch (const fizeau::InputError&) {
    return;
  }
  if (deck.attachments.empty() && fizeau::parse_deck(deck.resolved, "resolved.ini").physics != deck.physics) {
    throw std::logic_error("the resolved deck gives another problem");
  }
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  as_table(bytes);
  as_deck(bytes);
  return 0;
}
