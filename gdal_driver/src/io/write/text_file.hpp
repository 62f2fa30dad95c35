// The report or the preview, which nobody sees until it is published.
#pragma once

#include <optional>
#include <string>

#include "io/write/stage.hpp"

namespace spread::gis {

class TextFile {
 public:
  // An empty name is no output. Throws if the file may not or cannot be written.
  void prepare(const std::string& name, bool may_replace);

  bool is_wanted() const { return !name_.empty(); }
  const std::optional<Stage>& stage() const { return stage_; }
  void write(const std::string& text);
  void publish();

 private:
  std::string name_;
  std::optional<Stage> stage_;
  std::string to_print_;
};

}  // namespace spread::gis
