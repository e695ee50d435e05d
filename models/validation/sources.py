"""The sources that the checks compare with, their misprints, and what Knockon does about each."""

from ..text import mark
from .check import Misprint

TERMINAL = "Cuba Arana (Universidad de Matanzas)"
BIOETHANOL = "Aviles Martinez 2018"
ETHYLENE = "Ortiz-Tena, de Lira-Flores, Ramirez-Granados"
ELECTROLYSIS = mark("Thesis on an electrolysis plant")
GUIDE = mark("Basque Government and Vysus Group 2025")
HYRAM = "HyRAM+ 6.1 (Sandia)"

MISPRINTS = (
    Misprint(
        TERMINAL,
        mark("Its networks add probabilities, so one accident is counted several times."),
        mark("They are reproduced for comparison and never feed the headline."),
    ),
    Misprint(
        TERMINAL,
        mark("Two cells of the network's results are misprinted."),
        mark("They are left out of the check."),
    ),
    Misprint(
        TERMINAL,
        mark("The distances of TK-74 contradict each other."),
        mark("It is placed from its five nearest neighbours."),
    ),
    Misprint(
        TERMINAL,
        mark("The plant's production is given as 33,093,030, but its products add up to 33,063,030."),
        mark("The check takes the published figure, and the case adds up the products."),
    ),
    Misprint(
        TERMINAL,
        mark("The plant's APF of 51.6 does not follow from its mean inputs."),
        mark("The check takes it as an input, and the case computes its own."),
    ),
    Misprint(
        TERMINAL,
        mark("Naphtha's quantity penalty of 1.20 lies above the chart's 1.11."),
        mark("The case keeps it as a stated value."),
    ),
    Misprint(
        "Diaz Alonso 2006",
        mark("The factor of blast strength 3 is printed as 0.0605."),
        mark("0.031 is used, which fits between its neighbours."),
    ),
    Misprint(
        ELECTROLYSIS,
        mark("Its radiant fraction of 0.6 contradicts its own correlation."),
        mark("The correlation is used; it gives 0.09."),
    ),
    Misprint(
        ELECTROLYSIS,
        mark("Its leaks belong to 35 MPa, though the process runs at 4.9 MPa."),
        mark("35 MPa is kept, and marked."),
    ),
    Misprint(
        GUIDE,
        mark("The breakaway's second parameter is printed as 52031."),
        mark("5031 is used, as in HyRAM+."),
    ),
    Misprint(
        GUIDE,
        mark("Ignition is said to be certain from 10.7 kg/s."),
        mark("Its formula is followed, which reaches 1 at 12.7 kg/s."),
    ),
    Misprint(
        BIOETHANOL,
        mark("Its plume uses puff coefficients, and one sign of its blast polynomial is wrong."),
        mark("The standard plume and polynomial are used."),
    ),
    Misprint(
        BIOETHANOL,
        mark("It takes natural gas to be 41 % carbon."),
        mark("75 % is used; the share is a setting."),
    ),
    Misprint(
        BIOETHANOL,
        mark("At 5 % feed its extractive C1 passes on 1,591 kg/h of water, too little for its duties."),
        mark("The 2,330 kg/h that C1's duty implies is used. With 1,591, C3's is 58 % too low."),
    ),
    Misprint(
        BIOETHANOL,
        mark("Over half of the extractive train's risk index is a cloud of glycerol from a vacuum column."),
        mark("Glycerol forms no cloud here. Without it the two trains' published indices are nearly equal."),
    ),
    Misprint(
        ETHYLENE,
        mark("Explosion energies are given in Pa, and its optimum does not reproduce."),
        mark("They are read as MJ, so Knockon does not claim to beat the paper."),
    ),
)
