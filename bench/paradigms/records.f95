! The papers' scenario in Fortran 95, as version 3 of Barnes and Hopkins (2001): an array of aphid
! records that is allocated once, bits for the plants, and a ring of lists of those incubating.
!
!   echo SIDE SEED RUNS | records

module plant_control
  implicit none
  private
  public :: sow, ripen, bite, is_infected, plants_incubating, plants_infected

  integer, parameter :: incubation_days = 4

  type node
    integer :: plant
    type(node), pointer :: next
  end type node

  type list
    type(node), pointer :: head => null()
  end type list

  ! The second bit keeps a twice-bitten plant out of the ring.
  integer, allocatable, save :: infected(:), bitten(:)
  type(list), save :: ring(0:incubation_days - 1)
  integer, save :: today = 0, plants_incubating = 0, plants_infected = 0

contains

  subroutine sow(plants)
    integer, intent(in) :: plants
    if (allocated(infected)) then
      do while (plants_incubating > 0)  ! empties the last run's ring
        call ripen
      end do
      deallocate (infected, bitten)
    end if
    allocate (infected(0:plants / 32), bitten(0:plants / 32))
    infected = 0
    bitten = 0
    plants_infected = 0
  end subroutine sow

  subroutine ripen
    type(node), pointer :: due
    today = mod(today + 1, incubation_days)
    do while (associated(ring(today)%head))
      due => ring(today)%head
      ring(today)%head => due%next
      infected(due%plant / 32) = ibset(infected(due%plant / 32), mod(due%plant, 32))
      plants_incubating = plants_incubating - 1
      plants_infected = plants_infected + 1
      deallocate (due)
    end do
  end subroutine ripen

  subroutine bite(plant)
    integer, intent(in) :: plant
    type(node), pointer :: new
    if (btest(bitten(plant / 32), mod(plant, 32))) return
    bitten(plant / 32) = ibset(bitten(plant / 32), mod(plant, 32))
    allocate (new)
    new = node(plant, ring(today)%head)
    ring(today)%head => new
    plants_incubating = plants_incubating + 1
  end subroutine bite

  logical function is_infected(plant)
    integer, intent(in) :: plant
    is_infected = btest(infected(plant / 32), mod(plant, 32))
  end function is_infected

end module plant_control

module aphid_control
  use plant_control
  implicit none
  private
  public :: clear_field, immigrate, live_day

  integer, parameter :: dp = kind(1d0)
  integer, parameter :: nymph = 1, wingless = 2, winged = 3
  integer, parameter :: healthy = 1, incubating = 2, infective = 3
  integer, parameter :: incubation_days = 2
  real(dp), parameter :: immigrants_per_plant = 0.002_dp, infective_fraction = 0.1_dp
  real(dp), parameter :: move_probability = 0.05_dp

  type aphid
    real :: age
    integer :: stage, plant, virus, days_left
  end type aphid

  type(aphid), allocatable, save :: aphids(:)
  integer, save :: population, side

contains

  subroutine clear_field(new_side)
    integer, intent(in) :: new_side
    side = new_side
    population = 0
    if (allocated(aphids)) deallocate (aphids)
    allocate (aphids(2 * side**2 + 1000))  ! the guess that a fixed array needs
    call sow(side**2)
  end subroutine clear_field

  real(dp) function uniform()
    call random_number(uniform)
  end function uniform

  subroutine add(new)
    type(aphid), intent(in) :: new
    if (population == size(aphids)) stop 1
    population = population + 1
    aphids(population) = new
  end subroutine add

  subroutine immigrate
    integer :: i, plant
    do i = 1, nint(immigrants_per_plant * side**2)
      plant = int(uniform() * side**2)
      call add(aphid(0.5, winged, plant, merge(infective, healthy, uniform() < infective_fraction), 0))
    end do
  end subroutine immigrate

  ! Of 20 equal chances, 6 go each way along the row, 2 each way across and 1 to each corner.
  ! Gives -1 beyond the field's edge.
  integer function neighbour_of(plant)
    integer, intent(in) :: plant
    integer :: step, x, y
    integer, parameter :: dx(20) = (/-1, -1, -1, -1, -1, -1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, -1, 1, -1, 1/)
    integer, parameter :: dy(20) = (/0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, -1, -1, 1, 1, -1, -1, 1, 1/)
    step = 1 + int(uniform() * 20)
    x = mod(plant, side) + dx(step)
    y = plant / side + dy(step)
    neighbour_of = merge(y * side + x, -1, min(x, y) >= 0 .and. max(x, y) < side)
  end function neighbour_of

  subroutine feed(a)
    type(aphid), intent(inout) :: a
    if (a%virus == incubating) then
      a%days_left = a%days_left - 1
      if (a%days_left == 0) a%virus = infective
    end if
    if (a%virus == infective) then
      call bite(a%plant)
    else if (a%virus == healthy) then
      if (is_infected(a%plant)) a = aphid(a%age, a%stage, a%plant, incubating, incubation_days)
    end if
  end subroutine feed

  ! Newborns join the end of the array, and so have their turn today.
  subroutine live_day(day, celsius)
    integer, intent(in) :: day
    real(dp), intent(in) :: celsius
    type(aphid) :: a
    real :: ageing(nymph:winged)
    real(dp) :: heat, fecundity, no_birth, left, mass
    integer :: turn, kept, born, births, deaths, emigrants, stages(3), viruses(3)

    heat = max(0.0_dp, min(celsius, 26.0_dp) - 4)
    ageing = real(heat / (/111, 69, 69/))
    fecundity = 0.234_dp * heat
    no_birth = exp(-fecundity)
    turn = 0; kept = 0; births = 0; deaths = 0; emigrants = 0; stages = 0; viruses = 0
    call ripen

    do while (turn < population)
      turn = turn + 1
      a = aphids(turn)
      a%age = a%age + ageing(a%stage)
      if (a%age > 1) then
        if (a%stage /= nymph) then
          deaths = deaths + 1
          cycle
        end if
        a%stage = wingless
        a%age = 0
      end if
      if (a%stage /= nymph) then  ! a Poisson number of births, by inversion
        left = uniform()
        mass = no_birth
        born = 0
        do while (left >= mass .and. mass > 0)
          call add(aphid(0.0, nymph, a%plant, healthy, 0))
          born = born + 1
          left = left - mass
          mass = mass * fecundity / born
        end do
        births = births + born
      end if
      if (uniform() < move_probability) a%plant = neighbour_of(a%plant)
      if (a%plant < 0) then
        emigrants = emigrants + 1
        cycle
      end if
      call feed(a)
      stages(a%stage) = stages(a%stage) + 1
      viruses(a%virus) = viruses(a%virus) + 1
      kept = kept + 1
      aphids(kept) = a
    end do
    population = kept

    print '(i0, 11(",", i0))', day, stages, population, viruses(incubating:infective), &
      births, deaths, emigrants, plants_incubating, plants_infected
  end subroutine live_day

end module aphid_control

program records
  use aphid_control
  implicit none
  integer, parameter :: first_day = 70, last_day = 100, immigration_days = 4
  integer :: side, seed, runs, run, day, words, i

  read *, side, seed, runs  ! Fortran 95 cannot read a command line
  if (side < 1 .or. side > 30000) stop 2
  call random_seed(size=words)
  call random_seed(put=(/(ieor(seed, 104729 * i), i = 1, words)/))
  print '(2a)', 'day,nymphs,wingless,winged,aphids,aphids_incubating,aphids_infective,', &
    'births,deaths,emigrants,plants_incubating,plants_infected'
  do run = 1, runs
    call clear_field(side)
    do day = first_day, last_day
      if (day < first_day + immigration_days) call immigrate
      call live_day(day, 10d0)
    end do
  end do
end program records
