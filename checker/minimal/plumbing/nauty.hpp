// What the linked nauty is, and whether threads may share it.
#pragma once

#include <string>

std::string nauty_version();
bool nauty_is_thread_safe();
