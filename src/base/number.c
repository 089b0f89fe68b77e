#include "base/number.h"

#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool parse_whole(const char *text, size_t length, uint64_t *value)
{
    uint64_t whole = 0;
    for (size_t i = 0; i < length; i++) {
        const unsigned digit = (unsigned)(text[i] - '0');
        if (digit > 9 || __builtin_mul_overflow(whole, 10, &whole) ||
            __builtin_add_overflow(whole, digit, &whole))
            return false;
    }
    *value = whole;
    return length > 0;
}

/* Up to 15 digits and a power of ten are both exact, so their quotient is correctly rounded. */
static bool parse_short_decimal(const char *text, size_t length, double *value)
{
    uint64_t digits = 0;
    uint64_t scale = 0;
    if (!length || length > 15) return false;
    for (size_t i = 0; i < length; i++) {
        if (text[i] == '.' && !scale && length > 1) {
            scale = 1;
            continue;
        }
        if (text[i] < '0' || text[i] > '9') return false;
        digits = digits * 10 + (uint64_t)(text[i] - '0');
        scale *= 10;
    }
    *value = scale ? (double)digits / (double)scale : (double)digits;
    return true;
}

bool parse_number(const char *text, size_t length, double *value)
{
    char copy[400];
    char *end;
    if (parse_short_decimal(text, length, value)) return true;
    if (!length || length >= sizeof copy || (unsigned char)text[0] <= ' ') return false;
    memcpy(copy, text, length);
    copy[length] = '\0';
    if (strpbrk(copy, "xX(")) return false;
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain) return false;
    *value = strtod_l(copy, &end, plain);
    freelocale(plain);
    return end == copy + length;
}

bool parse_bytes(const char *text, size_t *bytes)
{
    static const char prefixes[] = "KMGT";
    double amount;
    const size_t length = strspn(text, "0123456789.");
    const char *unit = text + length + strspn(text + length, " ");
    if (!parse_number(text, length, &amount)) return false;
    const char *prefix = *unit > ' ' ? strchr(prefixes, *unit & ~0x20) : NULL;
    if (prefix) {
        amount = ldexp(amount, 10 * (int)(prefix - prefixes + 1));
        unit += unit[1] == 'i' ? 2 : 1;
    }
    if ((*unit && strcasecmp(unit, "B") != 0) || amount < 1 || amount > (double)(SIZE_MAX / 4))
        return false;
    *bytes = (size_t)amount;
    return true;
}

const char *format_integer(int64_t value, char buffer[NUMBER_SIZE])
{
    uint64_t rest = value < 0 ? -(uint64_t)value : (uint64_t)value;
    char *digit = buffer + NUMBER_SIZE - 1;
    *digit = '\0';
    do *--digit = (char)('0' + rest % 10);
    while (rest /= 10);
    if (value < 0) *--digit = '-';
    return digit;
}

bool is_whole(double value)
{
    return fabs(value) <= 0x1p53 && value == floor(value);
}

const char *format_rounded(double value, int digits, char buffer[NUMBER_SIZE])
{
    if (is_whole(value) || (fabs(value) >= pow(10, digits - 1) && fabs(value) < 1e15))
        snprintf(buffer, NUMBER_SIZE, "%lld", llround(value));
    else
        snprintf(buffer, NUMBER_SIZE, "%.*g", digits, value);
    char *comma = strchr(buffer, ',');
    if (comma) *comma = '.';
    return buffer;
}

const char *format_exact(double value, char buffer[NUMBER_SIZE])
{
    for (int digits = 15; digits < 17; digits++) {
        double back;
        format_rounded(value, digits, buffer);
        if (parse_number(buffer, strlen(buffer), &back) && back == value) return buffer;
    }
    return format_rounded(value, 17, buffer);
}

const char *format_count(double value, char buffer[NUMBER_SIZE])
{
    char digits[NUMBER_SIZE];
    if (!is_whole(value)) return format_rounded(value, 10, buffer);
    const int length = snprintf(digits, sizeof digits, "%lld", llround(fabs(value)));
    char *out = buffer;
    if (value < 0) *out++ = '-';
    for (int i = 0; i < length; i++) {
        if (i && (length - i) % 3 == 0) *out++ = ',';
        *out++ = digits[i];
    }
    *out = '\0';
    return buffer;
}

const char *format_bytes(double bytes, char buffer[NUMBER_SIZE])
{
    static const char *const units[] = { "B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB" };
    size_t unit = 0;
    for (; bytes >= 1024 && unit < 6; unit++) bytes /= 1024;
    snprintf(buffer, NUMBER_SIZE, "%.30s %s", ROUGH(bytes), units[unit]);
    return buffer;
}
