/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "transport/pty.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <termios.h>
#include <unistd.h>

#include "core/error.h"
#include "transport/link-private.h"
#include "transport/serial.h"

#define FIRST_PTY_MAJOR 136
#define LAST_PTY_MAJOR 143
#define OPEN_FLAGS (O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)
#define PROCESS_FOLDER "/proc/"

typedef struct {
  EntLink link;
  int plug; /* the driver's end, held open so that a driver may come and go */
} Offer;

gboolean
ent_pty_is_one (dev_t device)
{
  return major (device) >= FIRST_PTY_MAJOR && major (device) <= LAST_PTY_MAJOR;
}

int
ent_pty_open (const char *path, guint baud)
{
  int fd = open (path, OPEN_FLAGS);
  struct termios mode;

  if (fd >= 0 && tcgetattr (fd, &mode) == 0) {
    cfmakeraw (&mode);
    /* It changes nothing here, but a bridge to a real port may pass it on. */
    cfsetspeed (&mode, baud);
    tcsetattr (fd, TCSANOW, &mode);
  }
  return fd;
}

void
ent_pty_name_ends (EntLink *link, dev_t device, gboolean is_simulator)
{
  g_autofree char *name = g_strdup_printf ("pty%u.%u", major (device), minor (device));

  ent_link_name_ends (link, name, is_simulator);
}

static gssize
offer_receive (EntLink *link, guint8 *buffer, gsize size, GError **error)
{
  gssize n_read = read (link->fd, buffer, size);

  return MAX (n_read, 0);
}

/* A wire has no back-pressure: what nobody reads is lost. */
static gssize
offer_send (EntLink *link, const guint8 *bytes, gsize size, GError **error)
{
  gssize n_sent = write (link->fd, bytes, size);

  return n_sent > 0 ? n_sent : (gssize) size;
}

static void
offer_close (EntLink *link)
{
  unlink (link->peer);
  close (((Offer *) link)->plug);
  close (link->fd);
}

static const EntLinkClass offer_class = { offer_receive, offer_send, ent_link_count_unread,
                                          offer_close };

/* The link goes through this process, so after a crash it dangles. One straight to the terminal
 * would then lead to whoever gets that number next. */
static gboolean
lead_to (const char *path, int fd)
{
  g_autofree char *stale = g_file_read_link (path, NULL);
  g_autofree char *target = g_strdup_printf (PROCESS_FOLDER "%d/fd/%d", getpid (), fd);

  if (stale && g_str_has_prefix (stale, PROCESS_FOLDER))
    unlink (path);
  return symlink (target, path) == 0;
}

static EntLink *
make_offer (const char *path, guint baud, GCancellable *cancellable, GError **error)
{
  int fd = posix_openpt (OPEN_FLAGS);
  char name[64];
  int plug = fd >= 0 && unlockpt (fd) == 0 && ptsname_r (fd, name, sizeof name) == 0
                 ? ent_pty_open (name, baud)
                 : -1;
  struct stat info;

  if (plug < 0 || fstat (plug, &info) != 0 || !lead_to (path, plug)) {
    ent_fail (error, ENT_ERROR_SETUP,
              _ ("Cannot make a serial port at %s (%s). Choose another path."), path,
              g_strerror (errno));
    if (plug >= 0)
      close (plug);
    if (fd >= 0)
      close (fd);
    return NULL;
  }

  Offer *offer = g_new (Offer, 1);
  ent_link_init (&offer->link, &offer_class, fd, path, cancellable);
  ent_pty_name_ends (&offer->link, info.st_rdev, TRUE);
  offer->plug = plug;
  return &offer->link;
}

EntLink *
ent_serial_offer (const char *path, guint baud, GCancellable *cancellable, GError **error)
{
  g_autofree char *target = g_file_read_link (path, NULL);

  if (!g_file_test (path, G_FILE_TEST_EXISTS))
    return make_offer (path, baud, cancellable, error);
  if (!target || !g_str_has_prefix (target, PROCESS_FOLDER))
    return ent_serial_open (path, baud, NULL, cancellable, error);
  ent_fail (error, ENT_ERROR_SETUP, _ ("Another simulator is at %s. Choose another path."), path);
  return NULL;
}
