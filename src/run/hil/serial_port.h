// A serial device in raw mode: 8 data bits, no parity, 1 stop bit, no flow control.
#pragma once

#include <termios.h>

#include <string>
#include <string_view>
#include <vector>

#include "support/descriptor.h"

namespace stator::hil {

// The rates that both a host and the boards' clock give to within 1%.
std::vector<std::string> baud_rates();

class SerialPort {
 public:
  // It refuses a file that is no terminal, and a device that another Stator is using.
  SerialPort(const std::string& path, int baud);
  ~SerialPort();  // leaves the device's settings as it found them
  SerialPort(const SerialPort&) = delete;
  SerialPort& operator=(const SerialPort&) = delete;

  const std::string& path() const { return path_; }
  int baud() const { return baud_; }
  double seconds_for(std::size_t bytes) const;  // on the wire

  // These throw if the device has gone. What cannot be sent in time is dropped.
  void send(std::string_view bytes, double seconds);
  std::string receive(double seconds);  // as soon as there is anything; empty if nothing comes

 private:
  bool wait_until_ready(short events, double seconds) const;
  [[noreturn]] void report_loss() const;

  std::string path_;
  int baud_;
  Descriptor device_;
  termios found_{};
};

}  // namespace stator::hil
