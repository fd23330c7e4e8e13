#include "formats/text/decode.h"

#include <stdint.h>
#include <string.h>

enum {
    REPLACEMENT = 0xfffd,
    BYTE_ORDER_MARK = 0xfeff,
    NO_BREAK_SPACE = 0xa0,
    NARROW_NO_BREAK_SPACE = 0x202f
};

ap_encoding ap_detect_encoding(const unsigned char *bytes, size_t count) {
    if (count >= 2 && bytes[0] == 0xff && bytes[1] == 0xfe)
        return AP_UTF16_LITTLE;
    if (count >= 2 && bytes[0] == 0xfe && bytes[1] == 0xff)
        return AP_UTF16_BIG;
    size_t sample = count < 256 ? count : 256, zeros[2] = {0, 0}, controls = 0;
    for (size_t i = 0; i < sample; i++) {
        zeros[i % 2] += bytes[i] == 0;
        controls += bytes[i] < '\t' || (bytes[i] > '\r' && bytes[i] < ' ');
    }
    if (zeros[1] > sample / 4 && zeros[0] <= sample / 32)
        return AP_UTF16_LITTLE;
    if (zeros[0] > sample / 4 && zeros[1] <= sample / 32)
        return AP_UTF16_BIG;
    return controls > 2 + sample / 32 ? AP_NOT_TEXT : AP_UTF8;
}

#define MAGIC(offset, bytes) offset, sizeof(bytes) - 1, bytes

const char *ap_binary_kind(const unsigned char *bytes, size_t count) {
    static const char workbook[] = "not a text file, but a workbook or an office document; export it as CSV";
    static const char zip[] = "not a text file, but a zip archive; unpack it first, as with unzip";
    /* An office document is a zip archive, and is known by the name of its first member, at byte 30. */
    static const struct {
        size_t offset, length;
        const char *magic, *kind;
    } kinds[] = {
        {MAGIC(30, "[Content_Types].xml"), workbook},
        {MAGIC(30, "_rels/"), workbook},
        {MAGIC(30, "docProps/"), workbook},
        {MAGIC(30, "xl/"), workbook},
        {MAGIC(30, "mimetypeapplication/vnd.oasis"), workbook},
        {MAGIC(0, "PK\3\4"), zip},
        {MAGIC(0, "PK\5\6"), zip},
        {MAGIC(0, "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"), workbook},
        {MAGIC(256, "\0ustar"), "not a text file, but a tar archive; unpack it first, with tar -xf"},
        {MAGIC(4, "1AY&SY"), "not a text file, but compressed with bzip2; unpack it first, as with bzcat"},
        {MAGIC(0, "\xfd\x37zXZ\0"),
         "not a text file, but compressed with xz; unpack it first, as with xzcat"},
        {MAGIC(0, "\x28\xb5\x2f\xfd"),
         "not a text file, but compressed with zstd; unpack it first, as with zstdcat"},
        {MAGIC(0, "7z\xbc\xaf\x27\x1c"), "not a text file, but a 7-Zip archive; unpack it first"},
        {MAGIC(0, "%PDF-"), "not a text file, but a PDF document; ask its source for the data as text"},
        {MAGIC(0, "PAR1\x15"), "not a text file, but a Parquet table; export it as CSV"}};
    bool is_zip = count >= 4 && memcmp(bytes, "PK\3\4", 4) == 0;
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
        if (count >= kinds[i].offset + kinds[i].length && (is_zip || kinds[i].offset != 30) &&
            memcmp(bytes + kinds[i].offset, kinds[i].magic, kinds[i].length) == 0)
            return kinds[i].kind;
    return NULL;
}

static uint32_t utf8_code(const unsigned char *bytes, size_t length) {
    uint32_t code = length == 1 ? bytes[0] : bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++)
        code = code << 6 | (bytes[i] & 0x3fU);
    return code;
}

size_t ap_utf8_length(const unsigned char *bytes, size_t count) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned lead = bytes[0];
    size_t length = lead < 0x80   ? 1
                    : lead < 0xc0 ? 0
                    : lead < 0xe0 ? 2
                    : lead < 0xf0 ? 3
                    : lead < 0xf8 ? 4
                                  : 0;
    if (length == 0 || length > count)
        return 0;
    for (size_t i = 1; i < length; i++)
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
    uint32_t code = utf8_code(bytes, length);
    return code >= least[length] && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) ? length : 0;
}

static size_t read_utf8(ap_decoder *decoder, const unsigned char *bytes, size_t count, uint32_t *code) {
    /* Windows-1252 differs from Latin-1 only from 0x80 to 0x9f. */
    static const uint16_t windows[32] = {0x20ac, 0xfffd, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021,
                                         0x02c6, 0x2030, 0x0160, 0x2039, 0x0152, 0xfffd, 0x017d, 0xfffd,
                                         0xfffd, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022, 0x2013, 0x2014,
                                         0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0xfffd, 0x017e, 0x0178};
    size_t length = ap_utf8_length(bytes, count);
    *code = length ? utf8_code(bytes, length) : bytes[0] < 0xa0 ? windows[bytes[0] - 0x80] : bytes[0];
    decoder->guessed = decoder->guessed || (length == 0 && bytes[0] != NO_BREAK_SPACE);
    return length ? length : 1;
}

static size_t read_utf16(const unsigned char *bytes, size_t count, bool big, uint32_t *code) {
    *code = REPLACEMENT;
    if (count < 2)
        return 1;
    uint32_t first = (uint32_t)bytes[!big] << 8 | bytes[big];
    uint32_t second = count < 4 ? 0 : (uint32_t)bytes[2 + !big] << 8 | bytes[2 + big];
    if ((first & 0xfc00) == 0xd800 && (second & 0xfc00) == 0xdc00) {
        *code = 0x10000 + ((first & 0x3ff) << 10 | (second & 0x3ff));
        return 4;
    }
    if ((first & 0xf800) != 0xd800)
        *code = first;
    return 2;
}

static char *write_character(ap_decoder *decoder, uint32_t code, char *out) {
    bool second_of_pair = code == '\n' && decoder->after_return;
    decoder->after_return = code == '\r';
    if (second_of_pair || code == BYTE_ORDER_MARK)
        return out;
    if (code == '\r')
        code = '\n';
    if (code == NO_BREAK_SPACE || code == NARROW_NO_BREAK_SPACE)
        code = ' ';
    if (code == 0)
        code = REPLACEMENT;
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(more ? 0xff80U >> more | code >> 6 * more : code);
    while (more--)
        *out++ = (char)(0x80 | (code >> 6 * more & 0x3f));
    return out;
}

/* Whether a byte of UTF-8 passes unchanged. */
static bool plain_byte(unsigned char byte) { return byte > 0 && byte < 0x80 && byte != '\r'; }

/* The same for 16 bytes at once. As signed bytes, a NUL and all that is not ASCII are at most 0. */
static bool plain_block(const unsigned char *bytes) {
    signed char __attribute__((vector_size(16))) block;
    memcpy(&block, bytes, sizeof block);
    block = (block <= 0) | (block == '\r');
    uint64_t halves[2];
    memcpy(halves, &block, sizeof halves);
    return (halves[0] | halves[1]) == 0;
}

size_t ap_decode(ap_decoder *decoder, const unsigned char *bytes, size_t count, bool last, size_t *used,
                 char *out) {
    char *start = out;
    size_t at = 0;
    for (;;) {
        if (decoder->encoding == AP_UTF8 && !decoder->after_return) {
            for (; at + 16 <= count && plain_block(bytes + at); at += 16, out += 16)
                memcpy(out, bytes + at, 16);
            for (; at < count && plain_byte(bytes[at]); at++)
                *out++ = (char)bytes[at];
        }
        if (at + (last ? 0 : 3) >= count)
            break;
        uint32_t code;
        at += decoder->encoding == AP_UTF8
                  ? read_utf8(decoder, bytes + at, count - at, &code)
                  : read_utf16(bytes + at, count - at, decoder->encoding == AP_UTF16_BIG, &code);
        out = write_character(decoder, code, out);
    }
    *used = at;
    return (size_t)(out - start);
}
