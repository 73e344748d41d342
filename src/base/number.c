// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "base/number.h"

#include "base/text.h"

#include <inttypes.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef HAVE_XLOCALE_H
#include <xlocale.h>
#endif

enum { LONGEST_NUMBER = 800 };
static const char digits[] = "0123456789";

/* A program that uses the library may have chosen a locale with a decimal comma. */
static locale_t enter_c_locale(void)
{
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return plain ? uselocale(plain) : (locale_t)0;
}

static void leave_c_locale(locale_t previous)
{
    if (previous)
        freelocale(uselocale(previous));
}

static bool parse_decimal(const char *text, double *number)
{
    if (text[strspn(text, "0123456789+-.eE")] != '\0')
        return false;
    /* Game files are mostly small whole numbers, which need neither a locale nor rounding. */
    const size_t sign = *text == '-', length = strspn(text + sign, digits);
    if (length >= 1 && length <= 9 && !text[sign + length]) {
        *number = (double)strtol(text, NULL, 10);
        return true;
    }
    char *end;
    const locale_t previous = enter_c_locale();
    *number = strtod(text, &end);
    leave_c_locale(previous);
    return end != text && *end == '\0' && isfinite(*number);
}

static bool is_minus(uint32_t character)
{
    return character == '-' || character == 0x2212 || (character >= 0x2010 && character <= 0x2013);
}

static bool parse_with_point(const char *text, char point, double *number)
{
    char plain[LONGEST_NUMBER + 1];
    size_t length = 0;
    while (*text) {
        const uint32_t character = rgl_utf8_next(&text);
        if (length == LONGEST_NUMBER || (character == '.' && point != '.'))
            return false;
        if (is_minus(character))
            plain[length++] = '-';
        else if (character == (uint32_t)point)
            plain[length++] = '.';
        else if (character < 0x80)
            plain[length++] = (char)character;
        else
            return false;
    }
    plain[length] = '\0';

    double numerator, denominator = 1;
    char *slash = strchr(plain, '/');
    if (slash) {
        *slash = '\0';
        if (!parse_decimal(slash + 1, &denominator) || denominator == 0)
            return false;
    }
    if (!parse_decimal(plain, &numerator) || !isfinite(numerator / denominator))
        return false;
    *number = numerator / denominator + 0.0; /* the sum turns -0 into 0 */
    return true;
}

bool rgl_parse_number(const char *text, double *number)
{
    return parse_with_point(text, '.', number);
}

bool rgl_parse_comma_number(const char *text, double *number)
{
    return parse_with_point(text, ',', number);
}

bool rgl_is_grouped(const char *text, char mark)
{
    const char *unsigned_text = text;
    if (*text && is_minus(rgl_utf8_next(&unsigned_text)))
        text = unsigned_text;
    const size_t leading = strspn(text, digits);
    if (leading < 1 || leading > 3 || text[0] == '0' || text[leading] != mark)
        return false;
    for (text += leading; *text == mark; text += 4) {
        if (strspn(text + 1, digits) != 3)
            return false;
    }
    return !*text || (strchr(".,", *text) && !text[1 + strspn(text + 1, digits)]);
}

bool rgl_parse_typed_number(const char *text, double *number)
{
    return rgl_parse_number(text, number) ||
           (!rgl_is_grouped(text, ',') && rgl_parse_comma_number(text, number));
}

bool rgl_parse_count(const char *text, uint64_t *count)
{
    char plain[64];
    size_t length = 0;
    const bool grouped = rgl_is_grouped(text, ',');
    for (; *text; text++) {
        if (length + 1 == sizeof plain)
            return false;
        if (!grouped || *text != ',')
            plain[length++] = *text;
    }
    double scale = 1, number;
    if (length && strchr("kKmM", plain[length - 1]))
        scale = strchr("kK", plain[--length]) ? 1e3 : 1e6;
    plain[length] = '\0';
    if (!parse_decimal(plain, &number))
        return false;
    number *= scale;
    /* 1.1k is 1100.0000000000002 in binary. */
    const double whole = round(number);
    if (whole < 0 || whole > 0x1p53 || fabs(number - whole) > 0x1p-51 * whole)
        return false;
    *count = (uint64_t)whole;
    return true;
}

rgl_numeral rgl_exact(double number)
{
    rgl_numeral numeral;
    if (fabs(number) < 1e9 && number == floor(number)) {
        snprintf(numeral.text, sizeof numeral.text, "%ld", (long)number);
        return numeral;
    }
    const locale_t previous = enter_c_locale();
    for (int precision = 15; precision <= 17; precision++) {
        snprintf(numeral.text, sizeof numeral.text, "%.*g", precision, number + 0.0);
        if (strtod(numeral.text, NULL) == number)
            break;
    }
    leave_c_locale(previous);
    return numeral;
}

rgl_numeral rgl_grouped(uint64_t count)
{
    char plain[24];
    const int length = snprintf(plain, sizeof plain, "%" PRIu64, count);
    rgl_numeral numeral = {{0}};
    for (int i = 0, out = 0; i < length; i++) {
        if (i && (length - i) % 3 == 0)
            numeral.text[out++] = ',';
        numeral.text[out++] = plain[i];
    }
    return numeral;
}

rgl_numeral rgl_bytes(double bytes)
{
    const bool large = bytes >= 1e9;
    const uint64_t tenths = (uint64_t)ceil(bytes / (large ? 1e8 : 1e5));
    rgl_numeral numeral;
    if (bytes < 1e5)
        snprintf(numeral.text, sizeof numeral.text, "%u kB", (unsigned)ceil(bytes / 1e3));
    else if (tenths < 100 || (large && tenths < 1000))
        snprintf(numeral.text, sizeof numeral.text, "%u.%u %cB", (unsigned)(tenths / 10),
                 (unsigned)(tenths % 10), large ? 'G' : 'M');
    else
        snprintf(numeral.text, sizeof numeral.text, "%.30s %cB",
                 rgl_grouped((tenths + 5) / 10).text, large ? 'G' : 'M');
    return numeral;
}

bool rgl_find_largest(const double *numbers, size_t count, size_t *index)
{
    *index = 0;
    for (size_t i = 1; i < count; i++)
        *index = numbers[i] > numbers[*index] ? i : *index;
    return count && numbers[*index] > 0;
}
