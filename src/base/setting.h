// SPDX-License-Identifier: GPL-3.0-or-later
// The declaration of a setting. A link, an algorithm or an estimator declares its own parameters
// so, in its own file, and parsing, help, completion, labels, sweeps and saving follow from that.
#ifndef REGRETLAB_BASE_SETTING_H
#define REGRETLAB_BASE_SETTING_H

#include "base/settings.h"
#include "base/text.h"

typedef enum rgl_setting_kind { RGL_CHOICE, RGL_WHOLE, RGL_REAL, RGL_FORMULA } rgl_setting_kind;

typedef struct rgl_setting {
    const char *name, *summary, *initial;
    const char *symbol; /* in a label, if that is not its name */
    size_t offset;      /* of its field in rgl_settings */
    rgl_setting_kind kind;
    rgl_words (*choices)(void);
    size_t typed_offset;     /* 0, or that of its field in `typed` */
    const char *typed_range; /* what may be typed, in words, if that is no formula in t */
    double least, most;
    bool above_least;  /* `least` itself is not allowed */
    bool carries_over; /* a run can go on with another value */
    bool has_auto;     /* which is stored as 0 */
    /* A parameter affects a run if one of the run's parts lists it. Any other setting does so
     * where `matters` says, or always if that is NULL. */
    bool is_parameter;
    bool (*matters)(const rgl_settings *settings);
    const char *condition; /* that in words; for a parameter, NULL will do */
} rgl_setting;

#define RGL_FIELD(field, type)                                                                     \
    .name = #field, .offset = offsetof(rgl_settings, field), .kind = (type)
#define RGL_WHOLE_FIELD(field, from, to) RGL_FIELD(field, RGL_WHOLE), .least = (from), .most = (to)
#define RGL_REAL_FIELD(field, from, to) RGL_FIELD(field, RGL_REAL), .least = (from), .most = (to)
#define RGL_POSITIVE_FIELD(field, to) RGL_REAL_FIELD(field, 0, to), .above_least = true

#define RGL_MAY_BE_TYPED(field) .typed_offset = offsetof(rgl_settings, typed.field)

/* These two are for a setting that is a number. */
bool rgl_setting_allows(const rgl_setting *setting, double number);
rgl_phrase rgl_number_range(const rgl_setting *setting);

/* Empty unless something was typed in place of its choice or its number. */
static inline const char *rgl_typed_text(const rgl_setting *setting, const rgl_settings *settings)
{
    return setting->typed_offset ? (const char *)settings + setting->typed_offset : "";
}

/* None, unless it is a choice. */
static inline rgl_words rgl_setting_choices(const rgl_setting *setting)
{
    return setting->choices ? setting->choices() : (rgl_words){0};
}

/* A part's list of parameters ends at the first NULL. */
enum { RGL_MOST_PARAMETERS = 4 };
typedef const rgl_setting *rgl_parameters[RGL_MOST_PARAMETERS + 1];

static inline bool rgl_lists(const rgl_parameters list, const rgl_setting *setting)
{
    while (*list && *list != setting)
        list++;
    return *list != NULL;
}

#endif
