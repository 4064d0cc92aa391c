//! The Glowbench bridge for the Raspberry Pi Pico. This crate has the pins and the USB; `glowbench-link` has the logic.
//!
//! There are no interrupts. PIO and DMA keep the wires' time by themselves, so one loop can serve everything else.
#![no_std]
#![no_main]

mod descriptors;
mod outputs;
mod program;
mod serial_number;
mod usb;

use cortex_m::singleton;
use glowbench_link::Bridge;
use glowbench_protocol::Nanos;
use rp2040_hal::gpio::{FunctionPio0, FunctionPio1, Pins};
use rp2040_hal::usb::UsbBus;
use rp2040_hal::{Sio, Timer, Watchdog, clocks, pac};
use usb_device::bus::UsbBusAllocator;

use crate::outputs::Outputs;
use crate::usb::Usb;

const CRYSTAL_HZ: u32 = 12_000_000;

/// The boot loader for any flash chip, so that boards other than the Pico start too.
#[unsafe(link_section = ".boot2")]
#[used]
static BOOT2: [u8; 256] = rp2040_boot2::BOOT_LOADER_GENERIC_03H;

#[rp2040_hal::entry]
fn main() -> ! {
    // The `entry` macro turns these into `&'static mut`, so they are never on the stack.
    static mut BRIDGE: Bridge = Bridge::new();
    static mut BUFFERS: outputs::Buffers = outputs::Buffers::new();
    static mut SERIAL_NUMBER: [u8; 16] = [0; 16];

    let mut chip = pac::Peripherals::take().expect("taken once");
    let resets = &mut chip.RESETS;
    let mut watchdog = Watchdog::new(chip.WATCHDOG);
    let clocks = clocks::init_clocks_and_plls(
        CRYSTAL_HZ,
        chip.XOSC,
        chip.CLOCKS,
        chip.PLL_SYS,
        chip.PLL_USB,
        resets,
        &mut watchdog,
    )
    .expect("the standard clocks");
    let timer = Timer::new(chip.TIMER, resets, &clocks);

    // SAFETY: the firmware has no interrupts and leaves the second core asleep, and DMA has yet to start.
    let serial_number = unsafe { serial_number::read(SERIAL_NUMBER) };

    // Pins keep their pull-down, which holds a released line low.
    let pins = Pins::new(chip.IO_BANK0, chip.PADS_BANK0, Sio::new(chip.SIO).gpio_bank0, resets);
    for pin in
        [pins.gpio2.into_dyn_pin(), pins.gpio3.into_dyn_pin(), pins.gpio4.into_dyn_pin(), pins.gpio5.into_dyn_pin()]
    {
        assert!(pin.try_into_function::<FunctionPio0>().is_ok());
    }
    for pin in
        [pins.gpio6.into_dyn_pin(), pins.gpio7.into_dyn_pin(), pins.gpio8.into_dyn_pin(), pins.gpio9.into_dyn_pin()]
    {
        assert!(pin.try_into_function::<FunctionPio1>().is_ok());
    }
    let mut outputs = Outputs::new(chip.PIO0, chip.PIO1, chip.DMA, resets, BUFFERS);

    let bus = UsbBus::new(chip.USBCTRL_REGS, chip.USBCTRL_DPRAM, clocks.usb_clock, true, resets);
    let bus = singleton!(: UsbBusAllocator<UsbBus> = UsbBusAllocator::new(bus)).expect("taken once");
    let mut usb = Usb::new(bus, serial_number);

    loop {
        let now = Nanos(timer.get_counter().ticks().wrapping_mul(1_000));
        usb.poll(BRIDGE, &mut outputs, now);
        BRIDGE.poll(&mut outputs, now);
    }
}

/// A restart lets go of the pins, and the host connects again.
#[panic_handler]
fn restart(_: &core::panic::PanicInfo) -> ! {
    cortex_m::peripheral::SCB::sys_reset()
}
