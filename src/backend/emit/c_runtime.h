// The functions that a C model calls. Each `@` stands for the model's name.
#pragma once

namespace stator::emit {

// C leaves the overflow and the right shift of signed numbers open, so these avoid both.
constexpr const char* c_word_runtime = R"(
/* The low `width` bits, for a width below 64. */
static inline int64_t @_unsigned(uint64_t bits, int width) {
  return (int64_t)(bits & ((UINT64_C(1) << width) - 1));
}

/* The same, in two's complement, for a width up to 64. */
static inline int64_t @_signed(uint64_t bits, int width) {
  const int64_t low = @_unsigned(bits, width - 1);
  return (bits >> (width - 1) & 1) ? low - @_unsigned(UINT64_MAX, width - 1) - 1 : low;
}

static inline int64_t @_shift_right(int64_t a, int amount) {
  return a < 0 ? ~(~a >> amount) : a >> amount;
}
)";

constexpr const char* c_wide_runtime = R"(
/* A wide value is `n` limbs in two's complement, the least significant first. This is limb `i`. */
static inline uint32_t @_limb(const uint32_t *a, int n, int i) {
  return i < 0 ? 0 : i < n ? a[i] : 0u - (a[n - 1] >> 31);
}

static inline void @_widen(uint32_t *r, uint64_t bits) {
  r[0] = (uint32_t)bits;
  r[1] = (uint32_t)(bits >> 32);
}

static inline uint64_t @_low_word(const uint32_t *a) { return (uint64_t)a[1] << 32 | a[0]; }

/* Keeps the low `width` bits, and extends them over all limbs. */
static inline void @_wrap(uint32_t *r, int n, int width, int is_signed) {
  const int top = (width - 1) / 32, bit = (width - 1) % 32;
  const uint32_t mask = UINT32_MAX >> (31 - bit);
  const uint32_t fill = is_signed ? 0u - (r[top] >> bit & 1) : 0;
  r[top] = (r[top] & mask) | (fill & ~mask);
  for (int i = top + 1; i < n; ++i) r[i] = fill;
}

/* r = a >> amount, which may be negative. */
static inline void @_shift(uint32_t *r, int n, const uint32_t *a, int an, int amount) {
  const int bits = (amount % 32 + 32) % 32, limbs = (amount - bits) / 32;
  for (int i = 0; i < n; ++i) {
    const uint64_t high = @_limb(a, an, i + limbs + 1);
    r[i] = (uint32_t)((high << 32 | @_limb(a, an, i + limbs)) >> bits);
  }
}

/* Sets the low `width` bits of r, which are clear, to those of a. */
static inline void @_insert(uint32_t *r, const uint32_t *a, int an, int width) {
  for (int i = 0; 32 * i < width; ++i) {
    const int rest = width - 32 * i;
    r[i] |= @_limb(a, an, i) & (rest < 32 ? (UINT32_C(1) << rest) - 1 : UINT32_MAX);
  }
}

static inline void @_add(uint32_t *r, int n, const uint32_t *a, int an, const uint32_t *b, int bn,
    uint32_t subtract) {
  uint64_t carry = subtract;
  for (int i = 0; i < n; ++i, carry >>= 32) {
    carry += (uint64_t)@_limb(a, an, i) + (@_limb(b, bn, i) ^ (0u - subtract));
    r[i] = (uint32_t)carry;
  }
}

static inline void @_multiply(uint32_t *r, int n, const uint32_t *a, int an, const uint32_t *b,
    int bn) {
  for (int i = 0; i < n; ++i) r[i] = 0;
  for (int i = 0; i < n; ++i) {
    uint64_t carry = 0;
    for (int j = 0; i + j < n; ++j, carry >>= 32) {
      carry += (uint64_t)@_limb(a, an, i) * @_limb(b, bn, j) + r[i + j];
      r[i + j] = (uint32_t)carry;
    }
  }
}

/* The sign of a - b. */
static inline int @_compare(const uint32_t *a, int an, const uint32_t *b, int bn) {
  if (a[an - 1] >> 31 != b[bn - 1] >> 31) return a[an - 1] >> 31 ? -1 : 1;
  for (int i = (an > bn ? an : bn) - 1; i >= 0; --i) {
    const uint32_t x = @_limb(a, an, i), y = @_limb(b, bn, i);
    if (x != y) return x < y ? -1 : 1;
  }
  return 0;
}
)";

}  // namespace stator::emit
