//! The command line against servers that misbehave below the level of packets.

use std::io::Write;
use std::net::{TcpListener, TcpStream};
use std::time::Duration;

use tungstenite::handshake::server::{Request, Response};
use tungstenite::{Message, WebSocket};

use crate::{Finished, PROBLEM, polycert};

fn against(behave: impl FnOnce(&mut WebSocket<TcpStream>) + Send + 'static) -> Finished {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    let server = std::thread::spawn(move || {
        let agree = |_: &Request, mut response: Response| {
            response
                .headers_mut()
                .insert("sec-websocket-protocol", "polycert".parse().unwrap());
            Ok(response)
        };
        let mut socket = tungstenite::accept_hdr(listener.accept().unwrap().0, agree).unwrap();
        socket.read().unwrap();
        behave(&mut socket);
    });
    let finished = polycert(
        &format!("run - --prover ws://{address} --timeout 2"),
        PROBLEM,
    );
    server.join().unwrap();
    finished
}

fn reply(message: Message) -> Finished {
    against(move |socket| while socket.send(message.clone()).is_ok() && socket.read().is_ok() {})
}

#[test]
fn text_and_oversized_messages_are_unproven() {
    reply(Message::text("hello")).expect(1, "unproven");
    reply(Message::binary(vec![1; 1 << 20])).expect(1, "unproven");
    assert!(
        !reply(Message::binary(b"\x04\x1b[2Jbye".to_vec()))
            .expect(1, "bye")
            .errors
            .contains('\u{1b}')
    );
}

#[test]
fn hanging_up_and_being_busy_have_their_own_status() {
    against(|_| {}).expect(3, "lost the connection");
    reply(Message::binary(b"\x05later".to_vec())).expect(3, "busy: later");
}

#[test]
fn neither_pings_nor_a_drip_of_bytes_put_off_the_timeout() {
    let pause = || std::thread::sleep(Duration::from_millis(50));
    against(move |socket| {
        while socket.send(Message::Ping(Vec::new().into())).is_ok() {
            pause()
        }
    })
    .expect(3, "timeout");
    let drip = move |socket: &mut WebSocket<TcpStream>| {
        socket
            .get_mut()
            .write_all(&[0x82, 126, 0xff, 0xff])
            .unwrap();
        while socket.get_mut().write_all(&[0]).is_ok() {
            pause();
        }
    };
    against(drip).expect(3, "timeout");
}
