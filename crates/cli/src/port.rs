//! A serial port, or the virtual bridge, as a device.

use std::io::{self, ErrorKind};
use std::time::{Duration, Instant};

use anyhow::anyhow;
use glowbench_hardware::{Device, Protocol, VirtualBridge};
use glowbench_link::{HostError, Transport};
use glowbench_protocol::{Nanos, block_on};
use serial2::{IntoSettings, KeepSettings, SerialPort};

/// The name that stands for the virtual bridge.
const VIRTUAL: &str = "virtual";
/// A write waits this long for a device that has stopped taking bytes.
const WRITE_TIMEOUT: Duration = Duration::from_secs(5);

pub enum Port {
    Serial(Locked, Instant),
    Virtual(Box<VirtualBridge>),
}

/// Opens the port and waits for its device. Errors name the port and say what to do.
pub fn connect(name: &str, protocol: Protocol, dtr: bool) -> anyhow::Result<Device<Port>> {
    let port = if name == VIRTUAL {
        Port::Virtual(Box::default())
    } else {
        open(name, protocol.baud(), dtr).map_err(|error| anyhow!("{name}: {error}. {}", advice(&error)))?
    };
    block_on(Device::connect(port, protocol)).map_err(|error| match error {
        HostError::Adalight => anyhow!("{name}: {error}, with \"glowbench play --protocol adalight\""),
        error => anyhow::Error::new(error).context(name.to_owned()),
    })
}

fn open(name: &str, baud: u32, dtr: bool) -> io::Result<Port> {
    // Nothing is set until the port is ours, or a second program would change the first one's baud rate.
    let mut port = Locked::new(SerialPort::open(name, KeepSettings)?)?;
    let mut settings = port.0.get_configuration()?;
    baud.apply_to_settings(&mut settings)?;
    port.0.set_configuration(&settings)?;
    port.0.set_write_timeout(WRITE_TIMEOUT)?;
    // RTS holds some ESP boards in reset, and DTR alone presses the boot button of most. Not every port has the lines.
    port.0.set_rts(false).and_then(|()| port.0.set_dtr(dtr)).ok();
    Ok(Port::Serial(port, Instant::now()))
}

/// A port that no other program can take. On Windows every port is.
pub struct Locked(SerialPort);

impl Locked {
    /// Takes both kinds of lock: the one that pyserial and picocom look for, and the one that binds everybody but root.
    fn new(port: SerialPort) -> io::Result<Self> {
        #[cfg(unix)]
        {
            let busy = |_| io::Error::new(ErrorKind::ResourceBusy, "another program is using the port");
            rustix::fs::flock(&port, rustix::fs::FlockOperation::NonBlockingLockExclusive).map_err(busy)?;
            rustix::termios::ioctl_tiocexcl(&port)?;
        }
        Ok(Self(port))
    }
}

/// A pseudo-terminal would stay exclusive after it is closed.
#[cfg(unix)]
impl Drop for Locked {
    fn drop(&mut self) {
        rustix::termios::ioctl_tiocnxcl(&self.0).ok();
    }
}

fn advice(error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::PermissionDenied if cfg!(target_os = "linux") => {
            "Join the group that owns the port (sudo usermod -aG dialout $USER; uucp on Arch), then log in again".into()
        }
        ErrorKind::PermissionDenied | ErrorKind::ResourceBusy => {
            "Close the program or the browser tab that has it open".into()
        }
        _ => {
            let ports = SerialPort::available_ports().unwrap_or_default();
            let names: Vec<_> = ports.iter().map(|port| port.display().to_string()).chain([VIRTUAL.into()]).collect();
            format!("Check the cable, or choose one of: {}", names.join(", "))
        }
    }
}

impl Transport for Port {
    type Error = io::Error;

    async fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::Serial(port, _) => port.0.write_all(bytes),
            Self::Virtual(bridge) => bridge.write(bytes).await.map_err(io::Error::other),
        }
    }

    async fn read(&mut self, deadline: Nanos) -> io::Result<Vec<u8>> {
        let wait = Duration::from_nanos((deadline - self.now()).0).max(Duration::from_millis(1));
        let port = match self {
            Self::Serial(port, _) => &mut port.0,
            Self::Virtual(bridge) => return bridge.read(deadline).await.map_err(io::Error::other),
        };
        let mut buffer = [0; 4096];
        port.set_read_timeout(wait)?;
        match port.read(&mut buffer) {
            Ok(0) => Err(io::Error::new(ErrorKind::UnexpectedEof, "the device was unplugged")),
            Ok(count) => Ok(buffer[..count].to_vec()),
            Err(error) if matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::Interrupted) => Ok(Vec::new()),
            Err(error) => Err(error),
        }
    }

    fn now(&self) -> Nanos {
        match self {
            Self::Serial(_, opened) => Nanos(opened.elapsed().as_nanos() as u64),
            Self::Virtual(bridge) => bridge.now(),
        }
    }
}
