// Numbers as tables hold them: blank, padded, grouped, or with a decimal comma.
#pragma once

#include <array>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "map/text/wording.hpp"

namespace spread::gis {

enum class Form : std::uint8_t {
  plain,           // says nothing about its column: 12, or a blank
  decimal_point,   // 2.5 or 1,234.5
  decimal_comma,   // 2,5 or 1.234,5
  doubtful_point,  // 1.234
  doubtful_comma,  // 1,234
  unreadable,
};

struct Cell {
  Form form = Form::plain;
  double value = 0;  // NaN for a blank. A doubtful mark is taken as the decimal one
};

Cell parse_cell(std::string_view text);

// Which decimal marks a column is seen to use.
class DecimalMarks {
 public:
  void observe(Form form);
  void observe(DecimalMarks other) {
    point_ = point_ || other.point_;
    comma_ = comma_ || other.comma_;
  }
  // Whether a cell of this form can be read in only one way, in such a column.
  bool settles(Form form) const;
  bool only_commas() const { return comma_ && !point_; }

 private:
  bool point_ = false;
  bool comma_ = false;
};

// The cause alone: the caller names the feature.
struct BadCell : std::invalid_argument {
  BadCell(const std::string& message, std::size_t index) : std::invalid_argument(message), index(index) {}
  std::size_t index;
};

// Gathers radii or sizes. A cell that is unreadable, or stays ambiguous, throws BadCell unless bad is blank.
class NumberColumn {
 public:
  NumberColumn(std::string noun, bool bad_is_blank, const Wording& words)
      : noun_(std::move(noun)), bad_is_blank_(bad_is_blank), skip_option_(words.option("skipfailures")) {}

  void reserve(std::size_t count) { values_.reserve(count); }
  // For what the rest of the table shows.
  void observe(Form form) { marks_.observe(form); }
  void add(double value) { values_.push_back(value); }
  void add(std::string_view text);
  // NaN for a blank. A bad cell is infinite, which make_request counts and takes as blank.
  std::vector<double> finish();

 private:
  struct Doubts {
    Form form;
    std::string first;
    std::vector<std::size_t> indexes;
  };

  std::string noun_;
  bool bad_is_blank_;
  std::string skip_option_;
  std::vector<double> values_;
  DecimalMarks marks_;
  std::array<Doubts, 2> doubts_{{{Form::doubtful_comma, "", {}}, {Form::doubtful_point, "", {}}}};
};

// Why a cell is refused, to follow its text in a message.
std::string_view complaint_about(Form form);

}  // namespace spread::gis
