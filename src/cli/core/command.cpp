#include "cli/core/command.hpp"

namespace ptlink::cli {

Binding text(std::string placeholder, std::string& target) {
  return parsed(std::move(placeholder), target, [](std::string_view value) {
    if (value.empty()) {
      throw BadInput{"the value is empty"};
    }
    return value;
  });
}

Binding file_path(std::string& target) {
  Binding binding = text("FILE", target);
  binding.is_path = true;
  return binding;
}

Binding texts(std::string placeholder, std::vector<std::string>& target) {
  return {std::move(placeholder), [&target](std::string_view value) {
            target.emplace_back(value);
          }};
}

Command::Command(std::string name, std::string summary)
    : declaration_{.name = std::move(name), .summary = std::move(summary)} {}

Command& Command::add_subcommand(std::string name, std::string summary) {
  return subcommands_.emplace_back(std::move(name), std::move(summary));
}

Command& Command::describe(std::string paragraph) {
  declaration_.paragraphs.push_back(std::move(paragraph));
  return *this;
}

Command& Command::argument(Binding binding, std::string help, Occurs occurs) {
  std::string name = binding.placeholder;
  declaration_.arguments.push_back({std::move(name), std::move(binding), std::move(help), occurs});
  return *this;
}

Command& Command::option(std::string name, Binding binding, std::string help) {
  declaration_.options.push_back({.name = std::move(name),
                                  .binding = std::move(binding),
                                  .help = std::move(help),
                                  .heading = heading_});
  return *this;
}

Command& Command::flag(std::string name, bool& target, std::string help) {
  return option(std::move(name), parsed("", target, parse_boolean), std::move(help));
}

Command& Command::heading(std::string title) {
  heading_ = std::move(title);
  return *this;
}

Command& Command::example(std::string command_line) {
  declaration_.examples.push_back(std::move(command_line));
  return *this;
}

Command& Command::action(Action action) {
  declaration_.action = std::move(action);
  return *this;
}

}  // namespace ptlink::cli
