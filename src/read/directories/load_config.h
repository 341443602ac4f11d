/* For the walks whose table the load configuration points to. */
#ifndef PEGATE_READ_DIRECTORIES_LOAD_CONFIG_H
#define PEGATE_READ_DIRECTORIES_LOAD_CONFIG_H

#include <pegate/load_config.h>

/* A field, or zeros if it is absent. One that cannot be read also stops the walk. */
pegate_field pegate_config_field(pegate_walk *walk, pegate_config_id id);

#endif
