#include "report/order.h"

#include <stdio.h>
#include <stdlib.h>

#include "formats/text/ascii.h"

#define DIGITS "0123456789"
#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

static void refuse_name(ap_job *job, const ap_results *results, const char *name) {
    char list[AP_MOST_COLUMNS * (AP_HEADING_SIZE + 2)];
    size_t used = 0;
    for (size_t i = 0; i < results->table.column_count; i++)
        used += (size_t)snprintf(list + used, sizeof list - used, "%s%s", i ? ", " : "",
                                 results->columns[i]->name);
    ap_job_misuse(job, "--sort", "--sort: these results have no column \"%s\"; they have %s", name, list);
}

ap_order ap_order_named(ap_job *job, const ap_results *results, const char *names) {
    ap_order order = {0};
    bool taken[AP_MOST_COLUMNS] = {false};
    do {
        char word[AP_HEADING_SIZE];
        ap_copy_text(word, sizeof word, ap_skip_space(names));
        bool descending = *word == '-';
        const char *name = ap_trim(word + (descending || *word == '+'), word + strcspn(word, ","));
        size_t place = 0;
        while (place < results->table.column_count && !ap_same(name, results->columns[place]->name))
            place++;
        if (place == results->table.column_count) {
            refuse_name(job, results, name);
        } else if (taken[place]) {
            ap_job_misuse(job, "--sort", "--sort names %s twice", name);
        } else {
            taken[place] = true;
            order.keys[order.count].place = place;
            order.keys[order.count++].descending = descending;
        }
        names += strcspn(names, ",");
    } while (*names++ && ap_job_going(job));
    return order;
}

ap_order ap_order_declared(const ap_results *results) {
    ap_order order = {.heeds_set_aside = true};
    for (int priority = 1; priority <= AP_LAST_PRIORITY; priority++) {
        for (size_t place = 0; place < results->table.column_count; place++) {
            const ap_result_column *column = ap_results_column(results, place);
            if (column->urgent != AP_NEITHER && column->priority == priority) {
                order.keys[order.count].place = place;
                order.keys[order.count++].descending = column->urgent == AP_HIGHEST;
            }
        }
    }
    return order;
}

/* The number sign 0.ddd 10^exponent, where the digits start with one that is not 0 and may hold a point. */
typedef struct {
    int sign;
    const char *digits, *end;
    long long exponent;
} decimal;

static bool scan_decimal(const char *text, decimal *number) {
    const long long far = 1LL << 62;
    const char *first = text + (*text == '-' || *text == '+'), *point = first + strspn(first, DIGITS);
    const char *end = *point == '.' ? point + 1 + strspn(point + 1, DIGITS) : point;
    if (end - first == (*point == '.'))
        return false;
    long long exponent = 0;
    if (*end) {
        if (ap_upper(*end) != 'E' || !ap_is_digit(end[1 + (end[1] == '-' || end[1] == '+')]))
            return false;
        char *rest;
        exponent = strtoll(end + 1, &rest, 10);
        if (*rest || exponent > far || exponent < -far)
            return false;
    }
    const char *digits = first + strspn(first, "0.");
    int sign = digits == end ? 0 : *text == '-' ? -1 : 1;
    *number = (decimal){sign, digits, end, exponent + (point - digits) + (digits > point)};
    return true;
}

bool ap_is_decimal(const char *text) { return scan_decimal(text, &(decimal){0}); }

static char next_digit(decimal *number) {
    number->digits += number->digits < number->end && *number->digits == '.';
    return (char)(number->digits < number->end ? *number->digits++ : '0');
}

static int compare_decimals(decimal a, decimal b) {
    if (a.sign != b.sign || a.sign == 0)
        return COMPARE(a.sign, b.sign);
    int order = COMPARE(a.exponent, b.exponent);
    while (order == 0 && (a.digits < a.end || b.digits < b.end))
        order = next_digit(&a) - next_digit(&b);
    return a.sign * order;
}

static int compare_words(const char *a, const char *b) {
    int order = 0;
    while (order == 0 && (*a || *b)) {
        if (ap_is_digit(*a) && ap_is_digit(*b)) {
            a += strspn(a, "0"), b += strspn(b, "0");
            size_t length = strspn(a, DIGITS), other = strspn(b, DIGITS);
            order = length != other ? COMPARE(length, other) : memcmp(a, b, length);
            a += length, b += other;
        } else {
            order = (unsigned char)ap_upper(*a++) - (unsigned char)ap_upper(*b++);
        }
    }
    return order;
}

static int compare_scaled(const ap_cell *a, const ap_cell *b) {
    int sign = COMPARE(a->mantissa, 0), shift_a, shift_b;
    if (a->exponent == b->exponent || sign == 0 || sign != COMPARE(b->mantissa, 0))
        return COMPARE(a->mantissa, b->mantissa);
    double fraction_a = frexp(a->mantissa, &shift_a), fraction_b = frexp(b->mantissa, &shift_b);
    int order = sign * COMPARE(a->exponent + shift_a, b->exponent + shift_b);
    return order ? order : COMPARE(fraction_a, fraction_b);
}

static int compare_cells(const ap_cell *a, const ap_cell *b) {
    if (a->kind == AP_CELL_NUMBER && b->kind == AP_CELL_NUMBER)
        return compare_scaled(a, b);
    if (a->kind == AP_CELL_INTEGER && b->kind == AP_CELL_INTEGER)
        return COMPARE(a->integer, b->integer);
    char rooms[2][AP_NUMBER_SIZE];
    const char *texts[] = {ap_cell_text(a, AP_ALL_DIGITS, rooms[0]),
                           ap_cell_text(b, AP_ALL_DIGITS, rooms[1])};
    decimal x, y;
    bool has_x = scan_decimal(texts[0], &x), has_y = scan_decimal(texts[1], &y);
    if (has_x != has_y)
        return has_y - has_x;
    return has_x ? compare_decimals(x, y) : compare_words(texts[0], texts[1]);
}

int ap_order_compare(const ap_order *order, const ap_cell *first, const ap_cell *second) {
    for (size_t k = 0; k < order->count; k++) {
        const ap_cell *a = &first[order->keys[k].place], *b = &second[order->keys[k].place];
        int sense = order->keys[k].descending ? -1 : 1;
        int result = ap_cell_is_empty(a) || ap_cell_is_empty(b) ? ap_cell_is_empty(a) - ap_cell_is_empty(b)
                                                                : sense * compare_cells(a, b);
        if (result)
            return result;
    }
    return 0;
}
