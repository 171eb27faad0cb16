#include "run/hil/serial_port.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <linux/serial.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <cstring>
#include <map>

#include "support/diagnostic.h"

namespace stator::hil {
namespace {

constexpr int bits_per_byte = 10;

const std::map<int, speed_t>& speeds() {
  static const std::map<int, speed_t> codes = {
      {9600, B9600},      {19200, B19200},     {38400, B38400},     {57600, B57600},
      {115200, B115200},  {230400, B230400},   {460800, B460800},   {500000, B500000},
      {921600, B921600},  {1000000, B1000000}, {1500000, B1500000}, {2000000, B2000000},
      {3000000, B3000000}};
  return codes;
}

Error opening_error(const std::string& path, int code) {
  const char* remedy = "";
  if (code == ENOENT) remedy = "is the board plugged in? Its port is often /dev/ttyUSB1";
  if (code == EACCES) remedy = "on Debian, serial ports belong to the group dialout";
  return {
      Status::bad_input, fmt::format("cannot open {}: {}", path, std::strerror(code)), {}, remedy};
}

// A USB adapter otherwise holds each reply back for 16 ms. Other devices may refuse.
void ask_for_low_latency(int device) {
  serial_struct serial{};
  if (ioctl(device, TIOCGSERIAL, &serial) != 0) return;
  serial.flags |= ASYNC_LOW_LATENCY;
  ioctl(device, TIOCSSERIAL, &serial);
}

}  // namespace

std::vector<std::string> baud_rates() {
  std::vector<std::string> rates;
  for (const auto& [rate, code] : speeds()) rates.push_back(std::to_string(rate));
  return rates;
}

SerialPort::SerialPort(const std::string& path, int baud) : path_(path), baud_(baud) {
  struct stat file {};
  if (stat(path.c_str(), &file) != 0) throw opening_error(path, errno);
  if (S_ISCHR(file.st_mode)) {
    device_ = Descriptor(open(path.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
    if (!device_.is_open()) throw opening_error(path, errno);
  }
  if (!device_.is_open() || tcgetattr(device_.get(), &found_) != 0) {
    throw Error(Status::bad_input, path + " is not a serial device");
  }
  if (flock(device_.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    throw Error(Status::bad_input, path + " is in use by another program");
  }
  termios settings = found_;
  cfmakeraw(&settings);
  settings.c_cflag = (settings.c_cflag | CLOCAL | CREAD) & ~(CSTOPB | CRTSCTS);
  settings.c_iflag &= ~(IXOFF | IXANY);
  cfsetspeed(&settings, speeds().at(baud));
  if (tcsetattr(device_.get(), TCSANOW, &settings) != 0) {
    throw Error(Status::bad_input,
                fmt::format("cannot set {} to {} baud: {}", path, baud, std::strerror(errno)));
  }
  ask_for_low_latency(device_.get());
  tcflush(device_.get(), TCIOFLUSH);
}

SerialPort::~SerialPort() { tcsetattr(device_.get(), TCSANOW, &found_); }

double SerialPort::seconds_for(std::size_t bytes) const {
  return static_cast<double>(bytes * bits_per_byte) / baud_;
}

void SerialPort::send(std::string_view bytes, double seconds) {
  while (!bytes.empty()) {
    const ssize_t count = write(device_.get(), bytes.data(), bytes.size());
    if (count > 0) {
      bytes.remove_prefix(count);
    } else if (errno != EAGAIN && errno != EINTR) {
      report_loss();
    } else if (!wait_until_ready(POLLOUT, seconds)) {
      return;
    }
  }
}

std::string SerialPort::receive(double seconds) {
  if (!wait_until_ready(POLLIN, seconds)) return {};
  std::array<char, 4096> bytes{};
  const ssize_t count = read(device_.get(), bytes.data(), bytes.size());
  if (count > 0) return {bytes.data(), static_cast<std::size_t>(count)};
  if (count == 0 || (errno != EAGAIN && errno != EINTR)) report_loss();
  return {};
}

bool SerialPort::wait_until_ready(short events, double seconds) const {
  constexpr double longest_poll = 3600;
  pollfd request{device_.get(), events, 0};
  const double milliseconds = std::ceil(1000 * std::clamp(seconds, 0.0, longest_poll));
  return poll(&request, 1, static_cast<int>(milliseconds)) > 0;
}

void SerialPort::report_loss() const {
  throw Error(Status::failure, path_ + " has gone", {}, "was the board unplugged?");
}

}  // namespace stator::hil
