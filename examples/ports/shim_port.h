/* A port header for shim, whose main header has all that is needed. */
#ifndef PEGATE_PORT_SHIM_H
#define PEGATE_PORT_SHIM_H

#include "shim.h"

#endif
