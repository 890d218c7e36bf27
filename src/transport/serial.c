/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "transport/serial.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <grp.h>
#include <libserialport.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "core/error.h"
#include "transport/link-private.h"
#include "transport/pty.h"

typedef struct {
  EntLink link;
  struct sp_port *port; /* NULL for a pseudo-terminal */
} SerialLink;

static gssize
fail_unplugged (EntLink *link, GError **error)
{
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_CONNECTION_CLOSED,
               _ ("The serial port %s has gone. Plug its cable in again."), link->peer);
  return -1;
}

/* A port that has gone may read as one that is merely quiet. */
static gssize
explain_transfer (EntLink *link, gssize n_moved, GError **error)
{
  struct pollfd state = { link->fd };

  if (n_moved > 0)
    return n_moved;
  if ((n_moved < 0 && errno != EAGAIN && errno != EINTR) || poll (&state, 1, 0) > 0)
    return fail_unplugged (link, error);
  return 0;
}

static gssize
serial_receive (EntLink *link, guint8 *buffer, gsize size, GError **error)
{
  struct sp_port *port = ((SerialLink *) link)->port;

  return explain_transfer (
      link, port ? sp_nonblocking_read (port, buffer, size) : read (link->fd, buffer, size), error);
}

static gssize
serial_send (EntLink *link, const guint8 *bytes, gsize size, GError **error)
{
  struct sp_port *port = ((SerialLink *) link)->port;

  return explain_transfer (
      link, port ? sp_nonblocking_write (port, bytes, size) : write (link->fd, bytes, size), error);
}

static void
serial_close (EntLink *link)
{
  struct sp_port *port = ((SerialLink *) link)->port;

  if (port) {
    sp_close (port);
    sp_free_port (port);
  } else {
    close (link->fd);
  }
}

static const EntLinkClass serial_class = { serial_receive, serial_send, ent_link_count_unread,
                                           serial_close };

static void
explain_permission (const char *path, gid_t owners, GError **error)
{
  struct group entry;
  struct group *group = NULL;
  char strings[4096];

  if (owners != 0 && getgrgid_r (owners, &entry, strings, sizeof strings, &group) == 0 && group)
    ent_fail (error, ENT_ERROR_SETUP,
              _ ("There is no permission to open %s. Join its group with “sudo usermod -aG %s %s”, "
                 "then log out and in again."),
              path, group->gr_name, g_get_user_name ());
  else
    ent_fail (error, ENT_ERROR_SETUP,
              _ ("There is no permission to open %s. Ask an administrator for the right to read "
                 "and write it, usually through the group “dialout”."),
              path);
}

/* From errno. A port that is missing or busy may be there at the next try. */
static void
explain_open (const char *path, const struct stat *info, GError **error)
{
  if (errno == EACCES || errno == EPERM)
    explain_permission (path, info->st_gid, error);
  else if (errno == ENOENT || errno == ENODEV || errno == ENXIO || errno == EIO)
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
                 _ ("There is no serial port at %s. Plug its cable in, or choose another port."),
                 path);
  else if (errno == EBUSY || errno == EWOULDBLOCK)
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_BUSY,
                 _ ("The serial port %s is in use. Close the program that has it, or choose "
                    "another port."),
                 path);
  else if (errno == ENOTTY)
    ent_fail (error, ENT_ERROR_SETUP,
              _ ("%s is not a serial port. Choose one such as /dev/ttyUSB0."), path);
  else
    ent_fail (error, ENT_ERROR_SETUP, _ ("Cannot open %s (%s). Choose another port."), path,
              g_strerror (errno));
}

/* Returns the descriptor, or -1 with errno set. */
static int
open_port (const char *path, struct sp_port **port)
{
  g_autofree char *node = realpath (path, NULL);
  int fd = -1;

  if (!node)
    return -1;
  if (sp_get_port_by_name (node, port) != SP_OK) {
    errno = ENOTTY;
    return -1;
  }
  if (sp_open (*port, SP_MODE_READ_WRITE) == SP_OK) {
    sp_get_port_handle (*port, &fd);
  } else {
    int cause = errno;

    g_clear_pointer (port, sp_free_port);
    errno = cause;
  }
  return fd;
}

static gboolean
configure (struct sp_port *port, guint baud, const char *framing)
{
  enum sp_parity parity = framing[1] == 'E'   ? SP_PARITY_EVEN
                          : framing[1] == 'O' ? SP_PARITY_ODD
                                              : SP_PARITY_NONE;

  return sp_set_baudrate (port, (int) baud) == SP_OK &&
         sp_set_bits (port, framing[0] - '0') == SP_OK && sp_set_parity (port, parity) == SP_OK &&
         sp_set_stopbits (port, framing[2] - '0') == SP_OK &&
         sp_set_flowcontrol (port, SP_FLOWCONTROL_NONE) == SP_OK;
}

/* Unconfigured. NULL with errno set on failure. */
static SerialLink *
open_link (const char *path, guint baud, struct stat *info, GCancellable *cancellable)
{
  struct sp_port *port = NULL;

  if (stat (path, info) != 0)
    return NULL;
  if (!S_ISCHR (info->st_mode)) {
    errno = ENOTTY;
    return NULL;
  }

  int fd = ent_pty_is_one (info->st_rdev) ? ent_pty_open (path, baud) : open_port (path, &port);
  if (fd < 0)
    return NULL;

  SerialLink *serial = g_new (SerialLink, 1);
  ent_link_init (&serial->link, &serial_class, fd, path, cancellable);
  serial->port = port;
  if (!port)
    ent_pty_name_ends (&serial->link, info->st_rdev, FALSE);
  return serial;
}

EntLink *
ent_serial_open (const char *path, guint baud, const char *framing, GCancellable *cancellable,
                 GError **error)
{
  struct stat info = { 0 };

  framing = framing ? framing : "8N1";
  if (!g_regex_match_simple ("^[5-8][NEO][12]$", framing, G_REGEX_DOLLAR_ENDONLY, 0)) {
    ent_fail (error, ENT_ERROR_SETUP, _ ("A serial framing is such as 8N1 or 7E2, unlike “%s”."),
              framing);
    return NULL;
  }

  SerialLink *serial = open_link (path, baud, &info, cancellable);
  g_autoptr (EntLink) link = (EntLink *) serial;

  /* Two readers would each get some of the bytes. */
  if (!link || flock (link->fd, LOCK_EX | LOCK_NB) != 0) {
    explain_open (path, &info, error);
    return NULL;
  }
  if (serial->port && !configure (serial->port, baud, framing)) {
    ent_fail (error, ENT_ERROR_SETUP,
              _ ("%s cannot run at %u baud, %s. Choose another speed or another port."), path, baud,
              framing);
    return NULL;
  }
  tcflush (link->fd, TCIFLUSH);
  return g_steal_pointer (&link);
}
