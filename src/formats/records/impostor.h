/* What a download leaves in place of the data: a web page, a server's error, or a Git LFS pointer. */
#ifndef AP_FORMATS_RECORDS_IMPOSTOR_H
#define AP_FORMATS_RECORDS_IMPOSTOR_H

#include "formats/text/text.h"

/** If the input is one of these, refuses it as "not-data", saying what it is and what to do, and returns
 *  true. Consumes no input. A web page may show good lines of fixed columns, so look for those first. */
bool ap_refuse_download(ap_text *text);

/** The same, and also refuses a mail whose records cannot be read (formats/records/mail.h). A mail may have
 *  others that can, so a reader that passes over prose looks for those first. */
bool ap_refuse_impostor(ap_text *text);

/** Whether a line starts as a catalogue's server does when it has no data to give. A file joined from several
 *  downloads may hold such a line among its records. */
bool ap_is_server_reply(const char *line);

#endif
