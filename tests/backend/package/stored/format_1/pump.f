rtl/pump_partitioner.v
rtl/pump_controller.v
rtl/pump_provider.v
rtl/pump.v
