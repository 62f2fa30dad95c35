// What both C libraries do at the boundary: exceptions become statuses, and structs may be of any release.
#pragma once

#include <spread/spread.h>

#include <algorithm>
#include <cstring>
#include <new>
#include <string>
#include <string_view>

#include "solver/solve.hpp"

namespace spread::capi {

// Allocates nothing, since it also reports a lack of memory.
inline spread_status tell(spread_error* error, spread_status status, std::string_view message,
                          Index point = no_index) noexcept {
  if (error == nullptr) return status;
  std::size_t length = std::min(message.size(), sizeof error->message - 1);
  // Never cut a UTF-8 sequence in two.
  while (length > 0 && length < message.size() && (message[length] & 0xC0) == 0x80) --length;
  *std::copy_n(message.data(), length, error->message) = '\0';
  error->point = point == no_index ? SPREAD_NO_POINT : point;
  return status;
}

template <class Work>
spread_status guarded(spread_error* error, const Work& work) noexcept {
  try {
    work();
    return tell(error, SPREAD_OK, "");
  } catch (const InvalidInput& fault) {
    return tell(error, SPREAD_INVALID, fault.what(), fault.point);
  } catch (const std::invalid_argument& fault) {
    return tell(error, SPREAD_INVALID, fault.what());
  } catch (const Cancelled& fault) {
    return tell(error, SPREAD_CANCELLED, fault.what());
  } catch (const std::bad_alloc&) {
    return tell(error, SPREAD_OUT_OF_MEMORY, "out of memory");
  } catch (const std::exception& fault) {
    return tell(error, SPREAD_FAILED, fault.what());
  } catch (...) {
    return tell(error, SPREAD_FAILED, "an unknown exception, probably from a callback");
  }
}

inline void require(bool holds, std::string_view message) {
  if (!holds) throw InvalidInput(std::string(message));
}

inline void require_pointer(const void* pointer, const std::string& name) {
  require(pointer != nullptr, name + " is NULL");
}

// Checked before any array is read or copied.
inline void require_count(std::size_t count) {
  require(count <= max_points,
          std::to_string(count) + " points are too many: the limit is " + std::to_string(max_points));
}

// The caller's struct as this release knows it. Members that the caller's release lacks are zero; those
// that this release lacks must be, or something that was asked for would be silently ignored.
// `first_size` is the struct's size in the release that introduced it.
template <class Struct>
Struct adopt(const Struct* given, std::size_t first_size, const std::string& name) {
  constexpr std::size_t largest_size = 4096;
  require_pointer(given, name);
  const auto* bytes = reinterpret_cast<const unsigned char*>(given);
  std::size_t size = 0;
  std::memcpy(&size, bytes, sizeof size);
  require(size >= first_size && size <= largest_size, name + "->struct_size is not the size of the struct");
  const std::size_t shared = std::min(size, sizeof(Struct));
  require(std::all_of(bytes + shared, bytes + size, [](unsigned char byte) { return byte == 0; }),
          name + " sets members that are newer than this library");
  Struct known{};
  std::memcpy(&known, bytes, shared);
  return known;
}

template <class Struct>
void hand_back(const Struct& known, Struct* given) {
  std::memcpy(given, &known, std::min(known.struct_size, sizeof(Struct)));
}

#define SPREAD_SIZE_THROUGH(type, member) (offsetof(type, member) + sizeof(type::member))

inline Progress progress_from(spread_progress_fn callback, void* data) {
  if (callback == nullptr) return {};
  return [=](double fraction) { return callback(fraction, data) != 0; };
}

// Fills an array that the caller may have left out.
template <class Value, class Source>
void fill(Value* array, std::size_t count, const Source& value_at) {
  for (std::size_t i = 0; array != nullptr && i < count; ++i) array[i] = static_cast<Value>(value_at(i));
}

}  // namespace spread::capi
