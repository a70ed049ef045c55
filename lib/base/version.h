/* The toolchain's version. */
#ifndef TOIL_BASE_VERSION_H
#define TOIL_BASE_VERSION_H

#define TOIL_VERSION "0.1.0"

#endif
