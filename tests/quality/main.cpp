// Fails when the placement of a synthetic layer is worse than the baseline says it was.
//
//   quality BASELINE [WORD]      checks the layers, or those whose names hold WORD
//   quality --record BASELINE    writes the baseline anew
#include <cstdio>
#include <exception>
#include <fstream>
#include <iostream>
#include <map>
#include <sstream>

#include "score.hpp"

namespace quality {
namespace {

// Another standard library sorts and rounds otherwise, and so takes the search down another path.
#ifdef __GLIBCXX__
constexpr double leeway = 1;
#else
constexpr double leeway = 3;
#endif
constexpr double closest_may_fall = 0.04 * leeway;  // of itself
constexpr double crowded_may_rise = 0.08 * leeway;  // of itself, so none where there were none
constexpr double clearance_may_fall = 0.005 * leeway;
constexpr double travel_may_rise = 0.04 * leeway;  // of itself

constexpr const char* heading = "layer                        closest  crowded  clearance     travel\n";

std::string row(const std::string& name, const Score& score) {
  char text[128];
  std::snprintf(text, sizeof text, "%-26s %9.5g %8.0f %10.4f %10.5g", name.c_str(), score.closest,
                score.crowded, score.clearance, score.travel);
  return text;
}

std::map<std::string, Score> read_baseline(const std::string& path) {
  std::map<std::string, Score> baseline;
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    std::istringstream words(line);
    std::string name;
    Score score;
    if (words >> name >> score.closest >> score.crowded >> score.clearance >> score.travel)
      baseline[name] = score;
  }
  return baseline;
}

std::string faults(const Score& now, const Score& then) {
  std::string found;
  if (now.trespassers > 0) found += " trespassers";
  if (!(now.closest >= then.closest * (1 - closest_may_fall))) found += " closest";
  if (!(now.crowded <= then.crowded * (1 + crowded_may_rise))) found += " crowded";
  if (!(now.clearance >= then.clearance - clearance_may_fall)) found += " clearance";
  if (!(now.travel <= then.travel * (1 + travel_may_rise))) found += " travel";
  return found;
}

bool check(const std::string& path, const std::string& word) {
  const std::map<std::string, Score> baseline = read_baseline(path);
  int checked = 0;
  int worse = 0;
  std::cout << heading;
  for (const Layer& layer : all_layers()) {
    if (layer.name.find(word) == std::string::npos) continue;
    const auto then = baseline.find(layer.name);
    if (then == baseline.end()) throw std::runtime_error(path + " has no row for " + layer.name);
    const Score now = score(layer, place(layer));
    const std::string found = faults(now, then->second);
    std::cout << row(layer.name, now) << '\n' << std::flush;
    if (!found.empty()) std::cout << row("  the baseline has", then->second) << "   WORSE:" << found << '\n';
    ++checked;
    worse += found.empty() ? 0 : 1;
  }
  std::cout << worse << " of " << checked << " layers are worse than the baseline\n";
  return checked > 0 && worse == 0;
}

bool record(const std::string& path) {
  std::string table = heading;
  for (const Layer& layer : all_layers()) {
    const Score now = score(layer, place(layer));
    if (now.trespassers > 0) throw std::runtime_error(layer.name + " has points where they may not be");
    table += row(layer.name, now) + '\n';
  }
  std::cout << table;
  return static_cast<bool>(std::ofstream(path) << table << std::flush);
}

}  // namespace
}  // namespace quality

int main(int count, char** arguments) try {
  const std::vector<std::string> words(arguments + 1, arguments + count);
  if (words.size() == 2 && words[0] == "--record") return quality::record(words[1]) ? 0 : 1;
  if (words.size() == 1 || words.size() == 2)
    return quality::check(words[0], count > 2 ? words[1] : "") ? 0 : 1;
  std::cerr << "usage: quality BASELINE [WORD], or quality --record BASELINE\n";
  return 2;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
