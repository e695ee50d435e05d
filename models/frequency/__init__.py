"""How often each accident starts: parts counts, fault trees and event trees."""
