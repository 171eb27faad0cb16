// A port becomes a member of Verilator's class and of the C model's structures, so the macros of
// the headers that those include are as unusable as keywords.
#include "backend/emit/reserved.h"

#include <algorithm>
#include <sstream>
#include <string>
#include <unordered_set>
#include <vector>

namespace stator::emit {
namespace {

// IEEE 1800-2017, which includes the words of Verilog-2005; then its built-in classes, and the
// extensions of Icarus Verilog.
constexpr const char* verilog_words = R"(
  accept_on alias always always_comb always_ff always_latch and assert assign assume automatic
  before begin bind bins binsof bit break buf bufif0 bufif1 byte case casex casez cell chandle
  checker class clocking cmos config const constraint context continue cover covergroup coverpoint
  cross deassign default defparam design disable dist do edge else end endcase endchecker endclass
  endclocking endconfig endfunction endgenerate endgroup endinterface endmodule endpackage
  endprimitive endprogram endproperty endsequence endspecify endtable endtask enum event eventually
  expect export extends extern final first_match for force foreach forever fork forkjoin function
  generate genvar global highz0 highz1 if iff ifnone ignore_bins illegal_bins implements implies
  import incdir include initial inout input inside instance int integer interconnect interface
  intersect join join_any join_none large let liblist library local localparam logic longint
  macromodule matches medium modport module nand negedge nettype new nexttime nmos nor
  noshowcancelled not notif0 notif1 null or output package packed parameter pmos posedge primitive
  priority program property protected pull0 pull1 pulldown pullup pulsestyle_ondetect
  pulsestyle_onevent pure rand randc randcase randsequence rcmos real realtime ref reg reject_on
  release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1 s_always s_eventually
  s_nexttime s_until s_until_with scalared sequence shortint shortreal showcancelled signed small
  soft solve specify specparam static string strong strong0 strong1 struct super supply0 supply1
  sync_accept_on sync_reject_on table tagged task this throughout time timeprecision timeunit tran
  tranif0 tranif1 tri tri0 tri1 triand trior trireg type typedef union unique unique0 unsigned until
  until_with untyped use uwire var vectored virtual void wait wait_order wand weak weak0 weak1 while
  wildcard wire with within wor xnor xor
  mailbox process randomize semaphore std
  bool wone wreal)";

// C and C++; the further words that Verilator warns of; and the members of its classes.
constexpr const char* cxx_words = R"(
  alignas alignof and_eq asm auto bitand bitor catch char char8_t char16_t char32_t co_await
  co_return co_yield compl concept const_cast consteval constexpr constinit decltype delete double
  dynamic_cast explicit false float friend goto inline long mutable namespace noexcept not_eq nullptr
  operator or_eq private public register reinterpret_cast requires short sizeof static_assert
  static_cast switch template thread_local throw true try typeid typename typeof using volatile
  wchar_t xor_eq
  abort atomic_cancel atomic_commit atomic_noexcept bit_vector cdecl complex const_iterator
  const_reference deque far huge interrupt iterator list map multimap multiset near override pascal
  queue reference sc_clock sc_in sc_inout sc_out sc_signal sensitive sensitive_neg sensitive_pos set
  stack synchronized transaction_safe transaction_safe_dynamic type_info vector
  int8_t int16_t int32_t int64_t uint8_t uint16_t uint32_t uint64_t size_t
  CData IData QData SData TOP Vtop WData VlWide contextp eval eval_end_step eval_step eventsPending
  hierName modelName name nextTimeSlot rootp threads trace traceConfig vlSelf vlSymsp
  vl_unique_ptr vl_unordered_map vl_unordered_set)";

// What verilated.h defines through the GNU C library, besides the families below.
constexpr const char* macros = R"(
  ADJ_ESTERROR ADJ_FREQUENCY ADJ_MAXERROR ADJ_MICRO ADJ_NANO ADJ_OFFSET ADJ_OFFSET_SINGLESHOT
  ADJ_OFFSET_SS_READ ADJ_SETOFFSET ADJ_STATUS ADJ_TAI ADJ_TICK ADJ_TIMECONST BIG_ENDIAN BUFSIZ
  BYTE_ORDER CLOCKS_PER_SEC CLOCK_BOOTTIME CLOCK_BOOTTIME_ALARM CLOCK_MONOTONIC
  CLOCK_MONOTONIC_COARSE CLOCK_MONOTONIC_RAW CLOCK_PROCESS_CPUTIME_ID CLOCK_REALTIME
  CLOCK_REALTIME_ALARM CLOCK_REALTIME_COARSE CLOCK_TAI CLOCK_THREAD_CPUTIME_ID
  CLOSE_RANGE_CLOEXEC CLOSE_RANGE_UNSHARE CPU_SETSIZE CSIGNAL E2BIG EACCES EADDRINUSE
  EADDRNOTAVAIL EADV EAFNOSUPPORT EAGAIN EALREADY EBADE EBADF EBADFD EBADMSG EBADR EBADRQC
  EBADSLT EBFONT EBUSY ECANCELED ECHILD ECHRNG ECOMM ECONNABORTED ECONNREFUSED ECONNRESET
  EDEADLK EDEADLOCK EDESTADDRREQ EDOM EDOTDOT EDQUOT EEXIST EFAULT EFBIG EHOSTDOWN EHOSTUNREACH
  EHWPOISON EIDRM EILSEQ EINPROGRESS EINTR EINVAL EIO EISCONN EISDIR EISNAM EKEYEXPIRED
  EKEYREJECTED EKEYREVOKED EL2HLT EL2NSYNC EL3HLT EL3RST ELIBACC ELIBBAD ELIBEXEC ELIBMAX
  ELIBSCN ELNRNG ELOOP EMEDIUMTYPE EMFILE EMLINK EMSGSIZE EMULTIHOP ENAMETOOLONG ENAVAIL
  ENETDOWN ENETRESET ENETUNREACH ENFILE ENOANO ENOBUFS ENOCSI ENODATA ENODEV ENOENT ENOEXEC
  ENOKEY ENOLCK ENOLINK ENOMEDIUM ENOMEM ENOMSG ENONET ENOPKG ENOPROTOOPT ENOSPC ENOSR ENOSTR
  ENOSYS ENOTBLK ENOTCONN ENOTDIR ENOTEMPTY ENOTNAM ENOTRECOVERABLE ENOTSOCK ENOTSUP ENOTTY
  ENOTUNIQ ENXIO EOF EOPNOTSUPP EOVERFLOW EOWNERDEAD EPERM EPFNOSUPPORT EPIPE EPROTO
  EPROTONOSUPPORT EPROTOTYPE ERANGE EREMCHG EREMOTE EREMOTEIO ERESTART ERFKILL EROFS ESHUTDOWN
  ESOCKTNOSUPPORT ESPIPE ESRCH ESRMNT ESTALE ESTRPIPE ETIME ETIMEDOUT ETOOMANYREFS ETXTBSY
  EUCLEAN EUNATCH EUSERS EWOULDBLOCK EXDEV EXFULL EXIT_FAILURE EXIT_SUCCESS FD_SETSIZE
  FILENAME_MAX FOPEN_MAX FP_ILOGB0 FP_ILOGBNAN FP_INFINITE FP_INT_DOWNWARD FP_INT_TONEAREST
  FP_INT_TONEARESTFROMZERO FP_INT_TOWARDZERO FP_INT_UPWARD FP_LLOGB0 FP_LLOGBNAN FP_NAN
  FP_NORMAL FP_SUBNORMAL FP_ZERO F_LOCK F_OK F_TEST F_TLOCK F_ULOCK INFINITY LC_ADDRESS
  LC_ADDRESS_MASK LC_ALL LC_ALL_MASK LC_COLLATE LC_COLLATE_MASK LC_CTYPE LC_CTYPE_MASK
  LC_GLOBAL_LOCALE LC_IDENTIFICATION LC_IDENTIFICATION_MASK LC_MEASUREMENT LC_MEASUREMENT_MASK
  LC_MESSAGES LC_MESSAGES_MASK LC_MONETARY LC_MONETARY_MASK LC_NAME LC_NAME_MASK LC_NUMERIC
  LC_NUMERIC_MASK LC_PAPER LC_PAPER_MASK LC_TELEPHONE LC_TELEPHONE_MASK LC_TIME LC_TIME_MASK
  LITTLE_ENDIAN L_INCR L_SET L_XTND L_ctermid L_cuserid L_tmpnam MATH_ERREXCEPT MATH_ERRNO
  MAXFLOAT MB_CUR_MAX MOD_CLKA MOD_CLKB MOD_ESTERROR MOD_FREQUENCY MOD_MAXERROR MOD_MICRO
  MOD_NANO MOD_OFFSET MOD_STATUS MOD_TAI MOD_TIMECONST NAN NFDBITS NULL PDP_ENDIAN P_tmpdir
  RENAME_EXCHANGE RENAME_NOREPLACE RENAME_WHITEOUT R_OK SCHED_BATCH SCHED_DEADLINE SCHED_FIFO
  SCHED_IDLE SCHED_ISO SCHED_OTHER SCHED_RESET_ON_FORK SCHED_RR SEEK_CUR SEEK_DATA SEEK_END
  SEEK_HOLE SEEK_SET STA_CLK STA_CLOCKERR STA_DEL STA_FLL STA_FREQHOLD STA_INS STA_MODE STA_NANO
  STA_PLL STA_PPSERROR STA_PPSFREQ STA_PPSJITTER STA_PPSSIGNAL STA_PPSTIME STA_PPSWANDER
  STA_RONLY STA_UNSYNC STDERR_FILENO STDIN_FILENO STDOUT_FILENO TIMER_ABSTIME TIME_UTC TMP_MAX
  WCONTINUED WEOF WEXITED WNOHANG WNOWAIT WSTOPPED WUNTRACED W_OK X_OK errno i386 linux
  math_errhandling stderr stdin stdout unix)";

// Each start with each end after it, and alone unless it ends in an underscore.
struct Family {
  const char* starts;
  const char* ends;
};

constexpr Family macro_families[] = {
    {"M_E M_PI M_PI_2 M_PI_4 M_1_PI M_2_PI M_2_SQRTPI M_LN2 M_LN10 M_LOG2E M_LOG10E M_SQRT2 "
     "M_SQRT1_2",
     "f l f32 f32x f64 f64x f128"},
    {"HUGE_VAL", "F L _F32 _F32X _F64 _F64X _F128"},
    {"SNAN", "F L F32 F32X F64 F64X F128"},
    {"PRId PRIi PRIo PRIu PRIx PRIX SCNd SCNi SCNo SCNu SCNx",
     "8 16 32 64 FAST8 FAST16 FAST32 FAST64 LEAST8 LEAST16 LEAST32 LEAST64 MAX PTR"},
    {"CLONE_",
     "CHILD_CLEARTID CHILD_SETTID DETACHED FILES FS IO NEWCGROUP NEWIPC NEWNET NEWNS NEWPID "
     "NEWTIME NEWUSER NEWUTS PARENT PARENT_SETTID PIDFD PTRACE SETTLS SIGHAND SYSVSEM THREAD "
     "UNTRACED VFORK VM"},
    {"ATOMIC_",
     "FLAG_INIT BOOL_LOCK_FREE CHAR_LOCK_FREE CHAR16_T_LOCK_FREE CHAR32_T_LOCK_FREE INT_LOCK_FREE "
     "LONG_LOCK_FREE LLONG_LOCK_FREE POINTER_LOCK_FREE SHORT_LOCK_FREE WCHAR_T_LOCK_FREE"}};

std::vector<std::string> words_of(const std::string& text) {
  std::vector<std::string> words;
  std::istringstream in(text);
  for (std::string word; in >> word;) words.push_back(word);
  return words;
}

std::unordered_set<std::string> all_words() {
  const auto listed = words_of(std::string(verilog_words) + cxx_words + macros);
  std::unordered_set<std::string> words(listed.begin(), listed.end());
  for (const Family& family : macro_families) {
    for (const std::string& start : words_of(family.starts)) {
      if (!start.ends_with('_')) words.insert(start);
      for (const std::string& end : words_of(family.ends)) words.insert(start + end);
    }
  }
  return words;
}

// As INT8_MAX or SIZE_MAX, from <stdint.h> and <limits.h>.
bool is_limit_macro(std::string_view word) {
  if (!word.ends_with("_MAX") && !word.ends_with("_MIN") && !word.ends_with("_WIDTH")) return false;
  const auto types = {"INT",    "UINT",    "SIZE_",  "PTRDIFF_", "WCHAR_", "WINT_", "SIG_ATOMIC_",
                      "CHAR_",  "UCHAR_",  "SCHAR_", "SHRT_",    "USHRT_", "LONG_", "ULONG_",
                      "LLONG_", "ULLONG_", "RAND_",  "PATH_",    "NAME_",  "LINE_"};
  return std::any_of(types.begin(), types.end(),
                     [&](const char* type) { return word.starts_with(type); });
}

}  // namespace

bool is_reserved(std::string_view word) {
  static const std::unordered_set<std::string> words = all_words();
  return words.contains(std::string(word)) || is_limit_macro(word);
}

bool has_reserved_start(std::string_view word) {
  const auto starts = {"VL_", "Verilated", "VERILATOR_", "PTHREAD_", "STATOR_MODEL_"};
  return std::any_of(starts.begin(), starts.end(),
                     [&](const char* start) { return word.starts_with(start); });
}

}  // namespace stator::emit
