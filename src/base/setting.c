// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "base/setting.h"

#include "base/number.h"

#include <float.h>

bool rgl_setting_allows(const rgl_setting *setting, double number)
{
    return number <= setting->most &&
           (setting->above_least ? number > setting->least : number >= setting->least);
}

rgl_phrase rgl_number_range(const rgl_setting *setting)
{
    if (setting->kind == RGL_WHOLE)
        return rgl_phrase_of("a whole number from %g to %s", setting->least,
                             rgl_grouped((uint64_t)setting->most).text);
    if (setting->most == DBL_MAX)
        return rgl_phrase_of("a number above %g", setting->least);
    return rgl_phrase_of(setting->above_least ? "a number above %g, up to %g"
                                              : "a number from %g to %g",
                         setting->least, setting->most);
}
