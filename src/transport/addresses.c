/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <arpa/inet.h>
#include <ifaddrs.h>
#include <net/if.h>

#include "transport/local.h"

GStrv
ent_local_addresses (void)
{
  g_autoptr (GStrvBuilder) addresses = g_strv_builder_new ();
  struct ifaddrs *interfaces = NULL;
  char text[INET_ADDRSTRLEN];

  if (getifaddrs (&interfaces) != 0)
    return g_strv_builder_end (addresses);
  for (const struct ifaddrs *at = interfaces; at; at = at->ifa_next)
    if (at->ifa_addr && at->ifa_addr->sa_family == AF_INET && (at->ifa_flags & IFF_UP) &&
        inet_ntop (AF_INET, &((struct sockaddr_in *) at->ifa_addr)->sin_addr, text, sizeof text))
      g_strv_builder_add (addresses, text);
  freeifaddrs (interfaces);
  return g_strv_builder_end (addresses);
}
