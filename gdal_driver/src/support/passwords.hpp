// Keeps the passwords of connection strings out of what users see.
#pragma once

#include <string>
#include <vector>

namespace spread::gis {

// The text with *** for each password that one of the arguments holds: password=... or PWD=..., a URI's
// user:...@ and user/...@ of OCI and ODBC. It also finds one that is cut short, or that a driver took apart.
std::string without_passwords(std::string text, const std::vector<std::string>& arguments);

// In a catch block: throws the same kind of exception again, without those passwords.
[[noreturn]] void rethrow_without_passwords(const std::vector<std::string>& arguments);

}  // namespace spread::gis
