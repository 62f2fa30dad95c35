#include "support/passwords.hpp"

#include <algorithm>
#include <cctype>

#include "map/options/length.hpp"
#include "map/text/text.hpp"

namespace spread::gis {
namespace {

constexpr auto npos = std::string::npos;
constexpr std::string_view mask = "***";
constexpr const char* spaces = " \t\r\n";
// Where a driver may cut a password that was not quoted or escaped as it should be.
constexpr const char* separators = " \t\r\n@/:?&%'\"\\=#,;{}[]";

struct Password {
  std::string lead;  // what stands before it
  std::string text;  // as it is spelt there
};

// A value goes on to the next NAME=, even past a space: its owner may have forgotten the quotes.
std::size_t end_of_value(const std::string& argument, std::size_t start, bool in_uri) {
  std::size_t at = start;
  if (const std::size_t kind = std::string_view("'\"{").find(argument[at]); kind != npos) {
    for (++at; at < argument.size() && argument[at] != "'\"}"[kind];) at += argument[at] == '\\' ? 2 : 1;
  }
  const bool spaced = lower_case(argument).starts_with("pg");
  const char* marks = in_uri ? "&" : (spaced ? " \t\r\n|" : " \t\r\n|,;");
  for (at = argument.find_first_of(marks, at); at != npos; at = argument.find_first_of(marks, at + 1)) {
    const std::size_t name_end = argument.find_first_not_of("abcdefghijklmnopqrstuvwxyz_", at + 1);
    const std::size_t next = argument.find_first_not_of(spaces, name_end);
    if (next != npos && name_end > at + 1 && argument[next] == '=') return at;
  }
  return argument.size();
}

void add_named(const std::string& argument, std::vector<Password>& found) {
  const std::string small = lower_case(argument);
  for (const std::string_view name : {"password", "passwd", "pwd"}) {
    for (std::size_t at = small.find(name); at != npos; at = small.find(name, at + 1)) {
      const std::size_t equals = small.find_first_not_of(spaces, at + name.size());
      if (equals == npos || small[equals] != '=') continue;
      const std::size_t start = small.find_first_not_of(spaces, equals + 1);
      if (start == npos) continue;
      const std::size_t end = end_of_value(small, start, small.find("://") < at);
      found.push_back({argument.substr(at, start - at), argument.substr(start, end - start)});
    }
  }
}

// The password follows the user's name and `mark`, and ends at the last @.
void add_after_user(const std::string& argument, std::size_t user, char mark, std::size_t end,
                    std::vector<Password>& found) {
  const std::size_t at = argument.find(mark, user);
  if (at == npos || end == npos || at + 1 >= end) return;
  found.push_back({argument.substr(user - 1, at + 2 - user), argument.substr(at + 1, end - at - 1)});
}

std::vector<Password> passwords_in(const std::vector<std::string>& arguments) {
  std::vector<Password> found;
  for (const std::string& argument : arguments) {
    add_named(argument, found);
    const std::string small = lower_case(argument);
    if (const std::size_t scheme = small.find("://"); scheme != npos) {
      // An @ in a parameter's value is not the one.
      const std::size_t end = small.rfind('@', small.find('=', small.find('?', small.find('@'))));
      add_after_user(argument, scheme + 3, ':', end, found);
    } else if (small.starts_with("oci:") || small.starts_with("odbc:")) {
      add_after_user(argument, small.find(':') + 1, '/',
                     std::min(small.rfind('@'), small.starts_with("oci:") ? small.size() : npos), found);
    }
  }
  return found;
}

void mask_after_lead(std::string& text, const Password& password) {
  for (std::size_t at = text.find(password.lead); at != npos; at = text.find(password.lead, at + 1)) {
    const auto start = text.begin() + at + password.lead.size();
    const auto end = std::mismatch(start, text.end(), password.text.begin(), password.text.end()).first;
    if (end != start) text.replace(start, end, mask);
  }
}

void mask_word(std::string& text, const std::string& word) {
  const auto in_word = [&](std::size_t at) {
    return at < text.size() && std::isalnum(static_cast<unsigned char>(text[at])) != 0;
  };
  for (std::size_t at = text.find(word); at != npos; at = text.find(word, at + 1)) {
    if (!in_word(at - 1) && !in_word(at + word.size())) text.replace(at, word.size(), mask);
  }
}

// A plain password is echoed only in its place. To mask it elsewhere would betray one that is the user's
// name.
void mask_pieces(std::string& text, const std::string& password) {
  if (password.find_first_of(separators) == npos) return;
  for (std::size_t at = 0; at < password.size(); ++at) {
    const std::size_t end = std::min(password.find_first_of(separators, at), password.size());
    const std::string piece = password.substr(at, end - at);
    if (piece.find_first_not_of('*') != npos) mask_word(text, piece);
    at = end;
  }
}

template <class Error>
[[noreturn]] void throw_masked(const Error& error, const std::vector<std::string>& arguments) {
  const std::string message = without_passwords(error.what(), arguments);
  if (message == error.what()) throw;
  throw Error(message);
}

}  // namespace

std::string without_passwords(std::string text, const std::vector<std::string>& arguments) {
  std::vector<Password> passwords = passwords_in(arguments);
  // Two may start alike, and each masks as much as matches.
  const auto is_whole = [&](const Password& one) { return text.find(one.lead + one.text) != npos; };
  std::stable_sort(passwords.begin(), passwords.end(), [&](const Password& a, const Password& b) {
    return std::pair(is_whole(a), a.text.size()) > std::pair(is_whole(b), b.text.size());
  });
  for (const Password& password : passwords) mask_after_lead(text, password);
  for (const Password& password : passwords) mask_pieces(text, password.text);
  return text;
}

void rethrow_without_passwords(const std::vector<std::string>& arguments) {
  try {
    throw;
  } catch (const UsageError& error) {
    throw_masked(error, arguments);
  } catch (const std::invalid_argument& error) {
    throw_masked(error, arguments);
  } catch (const std::runtime_error& error) {
    throw_masked(error, arguments);
  }
}

}  // namespace spread::gis
