/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "rig.h"

#include "fibres.h"
#include "pipes.h"

/* Not 0, which is how a Trigno's sensor says that it has dropped out. */
#define UNPROBED_VALUE 0.25

/* A ledger is a Scale, and then an Entry for each packet. */
typedef struct {
  double low;
  double step;
  double modulus;
  double repeats;
} Scale;

typedef struct {
  double first_time;
  double last_time;
  guint32 number;
  guint32 count;
} Entry;

static void
write_or_die (FILE *file, const void *bytes, gsize size)
{
  if (!file || fwrite (bytes, size, 1, file) != 1)
    g_error ("Cannot write a ledger: %s", g_strerror (errno));
}

Rig *
rig_new (const RigSpec *spec, guint32 seed, double longest_calm)
{
  Rig *rig = g_new0 (Rig, 1);

  rig->spec = spec;
  rig->question = g_string_new (NULL);
  faults_init (&rig->faults, seed, longest_calm);
  for (const ProbeSpec *probe = spec->probes; probe < spec->probes + MOST_PROBES && probe->stream;
       probe++) {
    g_autofree char *name = g_strconcat (probe->stream, ".ledger", NULL);
    FILE *ledger = fopen (name, "wbe");
    double gain = probe->gain != 0 ? probe->gain : 1;
    Scale scale = { gain * probe->low + probe->offset, gain * probe->step, probe->modulus,
                    probe->repeats };

    write_or_die (ledger, &scale, sizeof scale);
    rig->probes[rig->n_probes++] = (Probe){ probe, ledger };
  }
  return rig;
}

void
rig_free (Rig *rig)
{
  for (guint i = 0; i < rig->n_probes; i++)
    if (fclose (rig->probes[i].ledger) != 0)
      g_error ("Cannot write a ledger: %s", g_strerror (errno));
  faults_clear (&rig->faults);
  g_string_free (rig->question, TRUE);
  g_free (rig);
}

void
probe_enter (Probe *probe, double first_time, double last_time, guint64 number, guint count)
{
  probe->n_entered += count;
  write_or_die (probe->ledger,
                &(Entry){ first_time, last_time, number % probe->spec->modulus, count },
                sizeof (Entry));
}

double
probe_read (Probe *probe, double time)
{
  const ProbeSpec *spec = probe->spec;
  guint64 number = probe->n_read++ / (spec->repeats + 1);

  probe->times[number % MOST_ROWS] = time;
  probe->n_unsent = MIN (probe->n_unsent + 1, spec->rows);
  return spec->low + spec->step * (double) (number % spec->modulus);
}

void
rig_note_heard (Rig *rig, guint8 byte)
{
  if (g_str_has_suffix (rig->question->str, "\r"))
    g_string_truncate (rig->question, 0);
  g_string_append_c (rig->question, (char) byte);
}

void
rig_note_sent (Rig *rig, const Packet *packet)
{
  for (Probe *probe = rig->probes; probe < rig->probes + rig->n_probes; probe++) {
    if ((probe->spec->is_carried && !probe->spec->is_carried (probe, packet)) ||
        probe->n_unsent == 0)
      continue;

    guint64 end = probe->n_read / (probe->spec->repeats + 1);
    guint64 first = end - probe->n_unsent;
    if (probe->spec->timed_on_sending)
      probe->times[first % MOST_ROWS] = ent_now ();
    probe_enter (probe, probe->times[first % MOST_ROWS], probe->times[(end - 1) % MOST_ROWS], first,
                 probe->n_unsent);
    probe->n_unsent = 0;
  }
}

/* These three take the place of the simulator host's. */

double
ent_simulator_sample (EntSimulator *simulator, EntSignal signal, guint index, double time)
{
  Rig *rig = fibre_data ();

  if (signal == ENT_SIGNAL_BEATS)
    return rig_count_beats (time);
  for (Probe *probe = rig->probes; probe < rig->probes + rig->n_probes; probe++)
    if (probe->spec->signal == signal && (!probe->spec->is_read || probe->spec->is_read (time)))
      return probe_read (probe, time);
  return UNPROBED_VALUE;
}

EntFate
ent_simulator_schedule (EntSimulator *simulator, double ready, double *due)
{
  return faults_schedule (&((Rig *) fibre_data ())->faults, ready, due);
}

gboolean
ent_simulator_send (EntSimulator *simulator, EntLink *link, const void *bytes, gsize size,
                    GError **error)
{
  Rig *rig = fibre_data ();
  Packet packet = { NULL, bytes, size };

  if (rig->spec->answer)
    rig->spec->answer (rig, &packet);
  rig->writer = fibre_self ();
  gboolean sent = ent_link_write (link, packet.bytes, packet.size, error);
  rig->writer = NULL;
  if (sent && link_is_heard (link))
    rig_note_sent (rig, &packet);
  return sent;
}
