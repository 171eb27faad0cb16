# Timing constraints for pump as a top level, or out of context. Inside a larger design, that
# design's clock covers it: it has one clock, and no false or multicycle path.

# 50 MHz is a starting point. Set your own period, in nanoseconds.
create_clock -name clk -period 20.000 [get_ports clk]

# The ports are timed as if they had registers just outside.
set_input_delay -clock clk 0.000 [get_ports { rst_n step level[*] stop_0 stop_1 wanted[*] }]
set_output_delay -clock clk 0.000 [all_outputs]
