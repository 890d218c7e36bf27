/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "custom/checksum.h"

const Checksum checksums[] = {
  { "sum", 1, CHECKSUM_SUM },
  { "sum-inverted", 1, CHECKSUM_SUM, .final_xor = 0xFF },
  { "sum-negated", 1, CHECKSUM_SUM, .start = 0xFF, .final_xor = 0xFF },
  { "sum16", 2, CHECKSUM_SUM },
  { "xor", 1, CHECKSUM_XOR },
  { "nmea", 1, CHECKSUM_XOR },
  { "crc8", 1, CHECKSUM_CRC, 0x07 },
  { "crc8-maxim", 1, CHECKSUM_REFLECTED_CRC, 0x8C },
  { "crc8-sensirion", 1, CHECKSUM_CRC, 0x31, 0xFF },
  { "crc16-ccitt-false", 2, CHECKSUM_CRC, 0x1021, 0xFFFF },
  { "crc16-xmodem", 2, CHECKSUM_CRC, 0x1021 },
  { "crc16-kermit", 2, CHECKSUM_REFLECTED_CRC, 0x8408 },
  { "crc16-x25", 2, CHECKSUM_REFLECTED_CRC, 0x8408, 0xFFFF, 0xFFFF },
  { "crc16-modbus", 2, CHECKSUM_REFLECTED_CRC, 0xA001, 0xFFFF },
  { "crc16-arc", 2, CHECKSUM_REFLECTED_CRC, 0xA001 },
  { "crc32", 4, CHECKSUM_REFLECTED_CRC, 0xEDB88320, 0xFFFFFFFF, 0xFFFFFFFF },
  { "crc32c", 4, CHECKSUM_REFLECTED_CRC, 0x82F63B78, 0xFFFFFFFF, 0xFFFFFFFF },
  { "crc32-mpeg2", 4, CHECKSUM_CRC, 0x04C11DB7, 0xFFFFFFFF },
  { NULL },
};

static guint32
add_byte (const Checksum *checksum, guint32 state, guint8 byte)
{
  guint top = 8 * checksum->size - 1;

  switch (checksum->method) {
  case CHECKSUM_SUM:
    return state + byte;
  case CHECKSUM_XOR:
    return state ^ byte;
  case CHECKSUM_CRC:
    for (guint bit = 8; bit-- > 0;)
      state = state << 1 ^ ((state >> top ^ byte >> bit) & 1 ? checksum->polynomial : 0);
    return state;
  default:
    for (guint bit = 0; bit < 8; bit++)
      state = state >> 1 ^ ((state ^ byte >> bit) & 1 ? checksum->polynomial : 0);
    return state;
  }
}

guint32
checksum_compute (const Checksum *checksum, const guint8 *bytes, gsize size)
{
  guint32 state = checksum->start;

  for (gsize i = 0; i < size; i++)
    state = add_byte (checksum, state, bytes[i]);
  return (state ^ checksum->final_xor) & G_MAXUINT32 >> (32 - 8 * checksum->size);
}
