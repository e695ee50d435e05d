"""What does the audience think, and can it do better?"""

from ui import frame
from ui.room import door, page
from ui.room import seat as seats

seat = seats.current()
analysis = frame.enter(borrowed=page.played_study(seat))
if seat is None:
    door.outside()
elif seat.is_presenter:
    page.for_presenter(seat, analysis)
elif person := seat.person:
    page.for_participant(seat, person)
else:
    door.nickname_form(seat)
if not (seat and seat.is_presenter):
    page.footer(seat)
